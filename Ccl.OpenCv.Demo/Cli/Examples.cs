using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>The usual help, and then examples of the command that it is about.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly (string Line, string Meaning, bool IsOnFrontPage)[] All =
    [
        ("skin", "Faces and hands, from camera 0", true),
        ("skin talk.mkv --output seen.mp4 --csv seen.csv", "The same for a video", false),
        ("label cells.png --output seen.png --csv cells.csv", "Count, draw and measure", true),
        ("label scan.tif --level 1200 --open 1 --fill-holes", "A 12-bit camera, cleaned up", false),
        ("label cells.tif --split --measure physical --csv -", "Touching cells, in real units", true),
        ("label page.png --invert --min-area 20", "Dark objects, without the dust", false),
        ("label page.png --invert --local --join 6x2 --csv -", "Words, under uneven light", false),
        ("label water.tif --level 0.3 --geojson lakes.geojson", "Polygons for QGIS or QuPath", false),
        ("label classes.png --values --csv -", "A label image or class map", true),
        ("label stack.tif --3d --labels labels.tif", "A volume", true),
        ("label photos --measure shape,outline --csv all.csv", "Every picture in a folder", false),
        ("compare cells.png", "Every device beside OpenCV", true),
        ("devices", "What can run here", false),
    ];

    public override bool ClearsParseErrors => true;

    public static HelpOption NewHelpOption()
    {
        var option = new HelpOption { Recursive = true };
        option.Action = new Examples((HelpAction)option.Action!);
        return option;
    }

    public override int Invoke(ParseResult parseResult)
    {
        int code = help.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        bool isRoot = command.Subcommands.Count > 0;
        var examples =
            All.Where(example => isRoot ? example.IsOnFrontPage : example.Line.Split(' ')[0] == command.Name).ToList();
        int width = examples.Max(example => example.Line.Length);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        examples.ForEach(example => output.WriteLine($"  ccl {example.Line.PadRight(width)}  # {example.Meaning}"));
        return code;
    }
}
