using System.Diagnostics;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Signals, pipes, full disks, links and odd names.</summary>
[Platform("Linux")]
internal sealed class ProcessFaultTests : CliTest
{
    [SetUp]
    public void SaveShapes()
    {
        using Mat shapes = Samples.Shapes();
        Save("shapes.png", shapes);
    }

    [TestCase("label")]
    [TestCase("compare")]
    public void ControlCodesInANameAreShownAsText(string command)
    {
        const string Name = "a\e[2J\nb\u202E.png", Shown = @"a\x1B[2J\nb\u202E.png";
        Run(command, Name).ShouldFailWith(Shown);
        File.Copy(At("shapes.png"), At(Name));

        string output = Run(command, Name).ShouldSucceed().Output;
        Assert.That(output, Does.Contain(Shown).And.None.EqualTo('\e'));
    }

    [TestCase("kill -INT {0}", 130)]
    [TestCase("kill -INT {0}; kill -TERM {0}", null)]
    [TestCase("kill -HUP {0}", null)]
    public void AStoppedBatchLeavesTheEarlierTableAndNothingElse(string signals, int? code)
    {
        File.WriteAllText(At("out.csv"), "Earlier.");
        using var ccl = new CliProcess(Folder, ["label", .. LongBatch(), "--csv", "out.csv"]);
        ccl.WaitUntil(() => Directory.GetFiles(Folder, "*.part").Length > 0 && ccl.Output.Contains("3 components"));

        Process.Start("sh", ["-c", signals.Replace("{0}", $"{ccl.Process.Id}")]).Dispose();

        Assert.That(ccl.Finish().ExitCode, code is null ? Is.GreaterThan(128) : Is.EqualTo(code));
        Assert.That(File.ReadAllText(At("out.csv")), Is.EqualTo("Earlier."));
        Assert.That(Directory.GetFiles(Folder), Has.Length.EqualTo(3));
    }

    [TestCase("missing.png", 2)]
    [TestCase("shapes.png --csv -", 0)]
    public void AFullStandardErrorLeavesTheExitCodeAlone(string arguments, int code) =>
        Assert.That(Shell($"\"$0\" label {arguments} 2>/dev/full").ExitCode, Is.EqualTo(code));

    [TestCase("label shapes.png shapes.png --csv full.csv", "full.csv")]
    [TestCase("label shapes.png --labels full.tif", "full.tif")]
    [TestCase("label shapes.png --geojson full.json", "full.json")]
    [TestCase("skin shapes.png --csv full.csv", "full.csv")]
    public void AFullDiskIsReportedOnceUnderTheUsersName(string commandLine, string name)
    {
        File.CreateSymbolicLink(At(name), "/dev/full");

        Run(commandLine.Split(' ')).ShouldFailWith($"Cannot write '{name}': the disk is full.");
    }

    [Test]
    public void APipeThatClosesStopsTheBatchQuietly()
    {
        CliRun run = Shell($"set -o pipefail; \"$0\" label {string.Join(' ', LongBatch())} --csv - | head -n 1");

        Assert.That((run.ExitCode, run.Output.Trim()[..10]), Is.EqualTo((0, "file,label")));
        Assert.That(run.Error, Does.Not.Contain("ccl: "));
        Assert.That(run.Error.Split("3 components"), Has.Length.LessThan(250));
    }

    [Test]
    public void TablesCanBeAppendedToOneFile()
    {
        Shell("{ echo first; \"$0\" label shapes.png --csv -; echo last; } >out.txt");

        Assert.That(File.ReadAllLines(At("out.txt")), Has.Length.EqualTo(6).And.SupersetOf(Samples.ShapeRows));
    }

    [TestCase("echo Earlier >a.png; ln -s a.png b.png", "b.png")]
    [TestCase("echo Earlier >a.png; ln a.png b.png", "b.png")]
    [TestCase("ln -s a.png b.png", "b.png")]
    [TestCase("ln -s . here", "here/a.png")]
    public void TwoOutputsThatAreOneFileAreRefused(string links, string second)
    {
        Shell(links);
        string[] before = Directory.GetFileSystemEntries(Folder);

        Run("label", "shapes.png", "--labels", "a.png", "--mask", second).ShouldFailWith("two outputs");

        Assert.That(Directory.GetFileSystemEntries(Folder), Is.EquivalentTo(before));
    }

    [Test]
    public void NativeDecodersAddNothingToTheOneLine()
    {
        using Mat shapes = Samples.Shapes();
        File.WriteAllBytes(At("cut.bmp"), shapes.ToBytes(".bmp")[..1200]);

        RunProcess(["label", "cut.bmp"]).ShouldFailWith("truncated");
    }

    /// <summary>Enough work for many seconds, on any machine.</summary>
    private IEnumerable<string> LongBatch()
    {
        using Mat shapes = Samples.Shapes(), large = shapes.Resize(default, 50, 50, InterpolationFlags.Nearest);
        return Enumerable.Repeat(Save("large.png", large), 1000);
    }

    private CliRun Shell(string line)
    {
        using var process = new CliProcess(Folder, line, args: []);
        return process.Finish();
    }
}
