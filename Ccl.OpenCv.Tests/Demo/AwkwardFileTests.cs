using System.Globalization;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>Files as other programs save them.</summary>
internal sealed class AwkwardFileTests : CliTest
{
    private static IEnumerable<string[]> Expected =>
        File.ReadLines(Sample("Awkward/expected.csv")).Skip(1).Select(line => line.Split(','));

    private static IEnumerable<string> OptionSets => Expected.Select(row => row[1]).Distinct();

    /// <summary>One run for all the rows that share their options.</summary>
    [TestCaseSource(nameof(OptionSets))]
    public void GivesTheExpectedAreas(string options)
    {
        string[][] cases = [.. Expected.Where(row => row[1] == options)];
        CopySamples("Awkward");

        CliRun run = Run(["label", .. cases.Select(row => $"Awkward/{row[0]}"), "--csv", "-",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.That(run.ExitCode, Is.Zero, run.Error);
        Assert.That(
            run.Warnings, options == ""
                ? Has.Length.EqualTo(2)
                : Is.Empty, "Only the five bands and the clear picture call for one.");
        foreach (string[] row in cases)
        {
            IEnumerable<string> areas =
                run.Rows.Where(found => cases.Length == 1 || found["file"] == $"Awkward/{row[0]}")
                .Select(found => found[options == "--3d" ? "volume" : "area"]);
            Assert.That(areas, Is.EquivalentTo(
                row[2] == "300 of 1"
                    ? Enumerable.Repeat("1", 300)
                    : row[2].Split(' ', StringSplitOptions.RemoveEmptyEntries)), row[0]);
            Assert.That(run.Error, Does.Match($@"{row[0]}: {areas.Count()} component"));
        }
    }

    [Test]
    public void NamesTheOptionThatAFileNeeds()
    {
        string[] warnings = Tabulate(CopySamples("Awkward")).Warnings;

        foreach (string[] row in Expected.Where(
            row => row[3].StartsWith("Without the option", StringComparison.Ordinal)))
        {
            Assert.That(warnings, Has.One.Contains(row[0]).And.One.Matches<string>(
                line => line.Contains(row[0]) && line.Contains(row[1])));
        }

        Assert.That(warnings,
            Has.Length.EqualTo(8).And.One.Contains(
                "five_bands.tif: It has 5 bands, and band 1 was read. To choose one, use label --band"));
    }

    [Test]
    public void EveryFormOfOnePictureGivesTheSameRows()
    {
        Run("label", CopySamples("Shapes"), "--csv", "out.csv").ShouldSucceed();

        ILookup<string, string> rows =
            ReadCsv("out.csv").ToLookup(row => Path.GetFileName(row[0]), row => string.Join(',', row[1..]));
        foreach (string name in Directory.GetFiles(At("Shapes")).Select(Path.GetFileName))
        {
            Assert.That(rows[name], Is.EqualTo(Samples.ShapeRows), name);
        }
    }

    [Test]
    public void ValuesAreExactlyAsStored()
    {
        ILookup<string, string> values =
            Tabulate(CopySamples("Values"), "--values").Rows.ToLookup(
                row => Path.GetFileName(row["file"]), row => row["value"]);

        Assert.That(values.Select(file => $"{file.Key}: {string.Join(", ", file)}"), Is.EquivalentTo(
        [
            "uint64.tif: 18446744073709551615, 18446744073709551614, 9007199254740993",
            "int64.tif: -9223372036854775808, -1, 9007199254740993",
            "uint32.tif: 4294967295, 2147483648, 1",
            "int16.tif: -32768, -1, 7",
            "int8.tif: -128, -1, 7",
            "float16.tif: 0.5, -2.5, 1000",
            "float32.tif: 0.1, -2.5, 16777216",
            "float64.tif: 0.1, -2.5, 1E+300",
            "colour-16.tif: 1 0 0, 0 1 0, 300 2 65535",
            "colour.png: #010000, #000100, #FF8002",
            "palette.png: 3, 1, 2",
            "palette.bmp: 3, 1, 2",
            "palette.gif: 3, 1, 2",
            "palette.tif: 3, 1, 2",
        ]));
    }

    [Test]
    public void CompareReadsAsLabelDoes()
    {
        CliRun run = Run("compare", Sample("Awkward/five_bands.tif"));

        Assert.That((run.ExitCode, run.Warnings.Length), Is.EqualTo((0, 1)));
        Assert.That(run.Output, Does.Contain("32x16, already a mask"));
    }

    [Test]
    public void SkinReadsAsLabelDoes()
    {
        Run("skin", Sample("Shapes/tifffile-orientation-6.tif"), "--output", "out.png").ShouldSucceed();

        using Mat drawn = Load("out.png");
        Assert.That(drawn.Width, Is.EqualTo(40));
    }

    [TestCase("Other/lerc.tif", "its compression, LERC, cannot be decoded")]
    [TestCase("Other/lzma.tif", "its compression, LZMA, cannot be decoded")]
    public void NamesACompressionThatItLacks(string file, string cause) =>
        Run("label", Sample(file)).ShouldFailWith(cause);

    [Test]
    public void RefusesAHeaderThatClaimsTooMuch()
    {
        File.WriteAllBytes(At("a.png"), FileForms.PngClaiming(100_000, 100_000));
        File.WriteAllBytes(At("b.tif"), FileForms.TiffClaiming(100_000, 100_000, rowsPerStrip: 100_000));
        File.WriteAllText(At("c.pgm"), "P5 100000 100000 255 x");
        File.WriteAllBytes(At("d.tif"), FileForms.TiffClaiming(8, 8000, rowsPerStrip: 8));

        string[] lines = Run("label", ".").Error.TrimEnd().Split('\n');

        Assert.That(lines[..3], Has.All.Contains(
            string.Create(CultureInfo.InvariantCulture, $"the limit is {1 << 30:N0} pixels")));
        Assert.That(lines[3], Does.Contain("damaged"), "The strips that it does not list are not blank.");
    }

    [Test]
    public void AFileThatIsCutShortGetsOneLineOrTheRightAnswer()
    {
        foreach (string path in Directory.GetFiles(Sample("Shapes")))
        {
            byte[] whole = File.ReadAllBytes(path);
            Array.ForEach(
                [3, 6, 9], tenths => File.WriteAllBytes(
                    At($"{tenths}-{Path.GetFileName(path)}"), whole[..(whole.Length * tenths / 10)]));
        }

        File.Copy(Sample("Shapes/gdal-cog.tif"), At("whole.tif"));
        string[] names = [.. Directory.GetFiles(Folder).Select(Path.GetFileName)];

        CliRun run = Run("label", ".", "--csv", "out.csv");

        ILookup<string, string> rows =
            ReadCsv("out.csv").ToLookup(row => Path.GetFileName(row[0]), row => string.Join(',', row[1..]));
        string[] complaints = run.Error.TrimEnd().Split('\n');
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(rows["whole.tif"], Is.EqualTo(Samples.ShapeRows));
        Assert.That(complaints, Has.All.StartsWith("ccl: "));
        foreach (string name in names.Where(name => !rows[name].SequenceEqual(Samples.ShapeRows)))
        {
            Assert.That(
                complaints.Where(line => line.Contains(name)), Has.Exactly(1).Items.And.All.Contains("damaged"), name);
        }
    }
}
