using System.Globalization;
using System.Text;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Tests.Support;
using CsvHelper;

namespace Ccl.OpenCv.Tests.Demo.Support;

/// <summary>
/// Gives each test an empty folder to run commands in. They run in this process, which is far quicker than starting
/// one, and borrow its current folder: so no other test runs beside them.
/// </summary>
[Category("Demo")]
[NonParallelizable]
[SetCulture("")]
internal abstract class CliTest
{
    protected string Folder { get; private set; }

    [SetUp]
    public void MakeFolder() => Folder = Directory.CreateTempSubdirectory("ccl-").FullName;

    [TearDown]
    public void RemoveFolder() => Directory.Delete(Folder, recursive: true);

    protected static void RequireNoCamera()
    {
        if (!OperatingSystem.IsLinux() || File.Exists("/dev/video0"))
        {
            Assert.Ignore("Needs Linux with no camera.");
        }
    }

    protected static string Sample(string name) =>
        Path.Combine(Repository.Root, "Ccl.OpenCv.Tests", "Demo", "Data", name);

    /// <summary>Copies a folder of sample files here, under its own name.</summary>
    protected string CopySamples(string folder)
    {
        Directory.CreateDirectory(At(folder));
        Array.ForEach(Directory.GetFiles(Sample(folder)), path => File.Copy(
            path, At(Path.Combine(folder, Path.GetFileName(path)))));
        return folder;
    }

    /// <summary>Runs <c>label</c>, which must succeed, with its table on standard output.</summary>
    protected CliRun Tabulate(string input, string options = "")
    {
        CliRun run = Run(["label", input, "--csv", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.That(run.ExitCode, Is.Zero, run.Error);
        return run;
    }

    protected string At(string name) => Path.Combine(Folder, name);

    protected CliRun Run(params string[] args)
    {
        using MemoryStream output = new();
        using StreamWriter printed = new(output) { AutoFlush = true };
        using StringWriter error = new();
        string before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Folder;
        try
        {
            var streams = new StandardStreams(printed, error, () => output);
            ExitCode code = OpenCv.Demo.Cli.CommandLine.Run(args, streams, CancellationToken.None);
            return new CliRun((int)code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
        }
        finally
        {
            Environment.CurrentDirectory = before;
            Terminal.Attach(new StandardStreams(TextWriter.Null, TextWriter.Null, () => Stream.Null));
        }
    }

    /// <summary>Runs the real program, for a test of its environment or of what native code prints.</summary>
    protected CliRun RunProcess(string[] args, params (string, string)[] variables)
    {
        using var process = new CliProcess(Folder, args, variables);
        return process.Finish();
    }

    protected string Save(string name, Mat image, params int[] settings)
    {
        File.WriteAllBytes(At(name), image.ToBytes(Path.GetExtension(name), settings));
        return name;
    }

    protected Mat Load(string name, ImreadModes mode = ImreadModes.Color) =>
        Cv2.ImDecode(File.ReadAllBytes(At(name)), mode);

    /// <summary>The records after the header.</summary>
    protected List<string[]> ReadCsv(string name)
    {
        using var parser = new CsvParser(new StreamReader(At(name)), CultureInfo.InvariantCulture);
        List<string[]> records = [];
        while (parser.Read())
        {
            records.Add(parser.Record);
        }

        return records[1..];
    }

    protected int CountFrames(string name)
    {
        using var video = new VideoCapture(At(name));
        int count = 0;
        while (video.Grab())
        {
            count++;
        }

        return count;
    }
}
