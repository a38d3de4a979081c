using System.CommandLine;
using System.Text;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Ccl.Core.Labeling.Gpu;
using Ccl.OpenCv.Benchmarks.Suites;

namespace Ccl.OpenCv.Benchmarks;

internal static class Program
{
    private static readonly Option<DirectoryInfo> Images = Shared<DirectoryInfo>(
        "--images", "A folder of photographs to make masks from. Without it, generated clouds stand in.")
        .AcceptExistingOnly();

    private static readonly Option<FileInfo> Baseline =
        Shared<FileInfo>("--baseline", "Another build's Ccl.OpenCv.dll, for baseline and first.").AcceptExistingOnly();

    private static readonly Option<CclBackend> Backend =
        Shared<CclBackend>("--backend", "Measure only this back end's devices.");
    private static readonly Option<bool> Verbose = Shared<bool>("--verbose", "Print a row for every case.");

    private static readonly Option<FileInfo> Output = new("--output")
    {
        Description = "The picture to write.",
        DefaultValueFactory = _ => new FileInfo("ccl-output/density.png"),
    };

    private static readonly Option<FileInfo> PageFile = new("--page")
    {
        Description = "The page to refill.",
        DefaultValueFactory = _ => new FileInfo("docs/performance.md"),
    };

    private static readonly Argument<string[]> Only =
        new("only") { Description = "Refill only these commands' tables." };

    private static Option<T> Shared<T>(string name, string description) =>
        new(name) { Description = description, Recursive = true };

    private static int Main(string[] args)
    {
        if (args is [FirstCallTable.ChildArgument, string build])
        {
            FirstCallTable.RunChild(build);
            return 0;
        }

        if (Console.IsOutputRedirected)
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }

        return Parse(args);
    }

    private static int Parse(string[] args)
    {
        var root = new RootCommand(
            "Times Ccl.OpenCv on every device, after checking each result against OpenCV. With no command: "
                + "table, options and gpu.") { Images, Backend, Baseline, Verbose };
        root.SetAction(parsed => Run(parsed, (Action<Settings>)MainTable.Print + OptionsTable.Print + GpuTables.Print));
        foreach ((SuiteAttribute suite, Action<Settings> run) in SuiteAttribute.All)
        {
            Add(suite.Name, suite.Description, run);
        }

        Add("bdn", "The 1080p call under BenchmarkDotNet.", RunBenchmarkDotNet);
        var plot = new Command("plot", "Time against density and grain.") { Output };
        plot.SetAction(parsed => Run(parsed, settings => DensityPlot.Save(settings, parsed.GetRequiredValue(Output))));
        root.Add(plot);
        Add(Page.Machine, "Only describe the machine.", _ => { });
        var page = new Command("page", "Run every table of the performance page, and write them into it.")
        {
            Only,
            PageFile,
        };
        page.SetAction(parsed => Run(
            parsed, settings => Page.Refill(settings, parsed.GetRequiredValue(PageFile), parsed.GetValue(Only) ?? [])));
        root.Add(page);
        return root.Parse(args).Invoke(new InvocationConfiguration { ProcessTerminationTimeout = null });

        void Add(string name, string description, Action<Settings> suite)
        {
            var command = new Command(name, description);
            command.SetAction(parsed => Run(parsed, suite));
            root.Add(command);
        }
    }

    private static int Run(ParseResult parsed, Action<Settings> suite)
    {
        try
        {
            Settings settings = Settings.Load(
                parsed.GetValue(Backend), parsed.GetValue(Images), parsed.GetValue(Verbose)) with
            { Baseline = parsed.GetValue(Baseline) };
            Console.WriteLine(Machine.Description);
            suite(settings);
            return 0;
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException
                or CclDeviceException or GpuFaultException)
        {
            Console.Error.WriteLine(error is GpuFaultException ? $"The device {error.Message}" : error.Message);
            return 1;
        }
    }

    // In this process, which has the images and the devices.
    private static void RunBenchmarkDotNet(Settings settings)
    {
        LabelingBenchmarks.Chosen = settings;
        IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(60))
            .WithArtifactsPath("ccl-output/bdn");
        if (!BenchmarkRunner.Run<LabelingBenchmarks>(config).Reports.All(report => report.Success))
        {
            throw new InvalidDataException("A benchmark failed; the log above says why.");
        }
    }
}
