using System.Text.RegularExpressions;
using Ccl.OpenCv.Demo.Cli;
using Ccl.OpenCv.Demo.Compare;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class CompareCommandTests : CliTest
{
    [Test]
    public void ChecksEveryDeviceOnAMask()
    {
        using Mat mask = Samples.Shapes();

        string output = Run("compare", Save("mask.png", mask)).ShouldSucceed().Output;

        Assert.That(output, Does.Contain("8-connected: n=4").And.Contain("4-connected: n=5"));
        foreach (CclDevice device in CclDevice.All)
        {
            string ours = device.IsHardware ? @"[\d.]+ ms" : @"[\d.]+ ms \(software\)";
            Assert.That(output, Does.Match($@"{Regex.Escape(device.ToString())}\W+{ours}\W+[\d.]+ ms.*identical"));
        }
    }

    [Test]
    public void ChecksEveryFrameOfAVideo()
    {
        Samples.WriteClip(At("clip.avi"), frames: 5);

        Assert.That(
            Run("compare", "clip.avi").ShouldSucceed().Output, Does.Contain("5 frames").And.Contain("Every bit"));
    }

    [TestCase("labels")]
    [TestCase("stats")]
    [TestCase("centroids")]
    public void OneWrongBitIsADifference(string output)
    {
        using Mat mask = Samples.Shapes();
        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        using var comparison = new Comparison([labeler], PixelConnectivity.Connectivity8);
        using var theirs = new OpenCvAnswer();
        using LabelResult ours = labeler.Label(mask);
        comparison.AddFrame(mask, frame: 0);
        theirs.Label(mask, PixelConnectivity.Connectivity8);
        Assert.That(comparison.IsIdentical, Is.True);

        _ = output switch
        {
            "labels" => ours.Labels.AsSpan<int>()[^1] ^= 1,
            "stats" => ours.Stats.AsSpan<int>()[^1] ^= 1,
            _ => ours.Centroids.AsSpan<long>()[^1] ^= 1,
        };
        comparison.Trials[0].Judge(ours, theirs, frame: 1);
        comparison.AddFrame(mask, frame: 2);

        Assert.That(comparison.Trials[0].Verdict, Is.EqualTo($"DIFFERENT {output} in frame 1"));
        Assert.That(ComparisonReport.Print([comparison], isVideo: true), Is.EqualTo(ExitCode.Different));
    }
}
