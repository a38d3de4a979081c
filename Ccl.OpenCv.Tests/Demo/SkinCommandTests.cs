using System.Diagnostics;
using System.Globalization;
using Ccl.OpenCv.Demo.Scene;
using Ccl.OpenCv.Tests.Demo.Support;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class SkinCommandTests : CliTest
{
    [Test]
    public void WithNothingAtAllItWritesTheSceneAndEnds()
    {
        RequireNoCamera();

        string output = RunProcess([]).ShouldSucceed().Output;

        Assert.That(
            output, Does.Contain("No camera").And.Contain("no display").And.Contain("ccl-output/scene-skin.mp4"));
        Assert.That(CountFrames("ccl-output/scene-skin.mp4"), Is.EqualTo(150));
        Assert.That(ReadCsv("ccl-output/scene-skin.csv").CountBy(row => row[0]).Select(frame => frame.Value),
            Is.EqualTo(Enumerable.Repeat(Samples.SceneRegions, 150)));
    }

    [TestCase("out.mp4")]
    [TestCase("out.mov")]
    [TestCase("out.mkv")]
    [TestCase("größe 图.AVI")]
    public void FollowsADiscThroughAVideo(string output)
    {
        Samples.WriteClip(At("vidéo 图.AVI"), frames: 12);

        Run("vidéo 图.AVI", "--frames", "10", "--output", output, "--csv", "out.csv").ShouldSucceed();

        File.Move(At(output), At("plain"));
        Assert.That(CountFrames("plain"), Is.EqualTo(10));
        Assert.That(File.ReadLines(At("out.csv")).First(), Does.StartWith("frame,label,"));
        Assert.That(ReadCsv("out.csv").Select(row => double.Parse(row[7], CultureInfo.InvariantCulture)),
            Is.EqualTo(Enumerable.Range(30, 10)).Within(1));
    }

    [Test]
    public void APictureGivesAPictureAndRowsWithNoFrame()
    {
        using Mat scene = Samples.SceneFrame();

        Run("skin", Save("scene.png", scene), "--min-area", "5000", "--output", "out.png", "--csv", "out.csv")
            .ShouldSucceed();

        using Mat drawn = Load("out.png");
        Assert.That(ReadCsv("out.csv"), Has.Count.EqualTo(4).And.All.Length.EqualTo(8), "Only the faces are so large.");
        using Mat above = drawn.RowRange(0, scene.Height);
        Assert.That(Cv2.Norm(above, scene), Is.Positive);
        foreach (Person person in SceneSource.People)
        {
            var brow = new Rect((int)person.X - 12, (int)person.HeadY - 14, 24, 12);
            Assert.That(Cv2.Norm(above[brow], scene[brow]), Is.Zero, "Neither a tint nor a tag covers a face.");
        }

        Assert.That(Cv2.Norm(above.RowRange(550, 600), scene.RowRange(550, 600)), Is.Zero, "Nor does the status bar.");
    }

    [Test]
    public void ATrackStaysWithItsRegionWhileItsLabelChanges()
    {
        using (var video = new VideoWriter(At("clip.avi"), FourCC.MJPG, 30, new Size(160, 120)))
        {
            for (int step = 0; step < 10; step++)
            {
                using var frame = new Mat(120, 160, MatType.CV_8UC3, Scalar.FromRgb(30, 50, 110));
                frame.Circle(30, 30 + (6 * step), 15, Scalar.FromRgb(208, 160, 120), Cv2.FILLED);
                frame.Circle(130, 90 - (6 * step), 15, Scalar.FromRgb(208, 160, 120), Cv2.FILLED);
                video.Write(frame);
            }
        }

        Run("skin", "clip.avi", "--csv", "out.csv", "--track").ShouldSucceed();

        string[][] left = [.. ReadCsv("out.csv").Where(row => row[2].Length == 2)];
        Assert.That(File.ReadLines(At("out.csv")).First(), Does.EndWith(",centroid_y,track"));
        Assert.That(left.Select(row => row[1]).Distinct(), Is.EqualTo(["1", "2"]));
        Assert.That(left.Select(row => row[9]), Is.EqualTo(Enumerable.Repeat("1", 10)));
    }

    [Test]
    public void TheSmallestPictureIsNoTrouble()
    {
        using var pixel = new Mat(1, 1, MatType.CV_8UC3, Scalar.FromRgb(208, 160, 120));

        Assert.That(Run("skin", Save("pixel.png", pixel), "--output", "out.png").ShouldSucceed()
            .Output, Does.Contain("1 region"));
    }

    [Test]
    public void CtrlCLeavesAPlayableVideoAndAWholeCsv()
    {
        RequireNoCamera();
        using var ccl = new CliProcess(Folder, ["--frames", "1000000", "--output", "out.mp4", "--csv", "out.csv"]);
        ccl.WaitUntil(() => new FileInfo(At("out.csv")) is { Exists: true, Length: > 2000 });

        Process.Start("sh", ["-c", $"kill -INT {ccl.Process.Id}"]).Dispose();

        Assert.That(ccl.Finish().ExitCode, Is.EqualTo(130));
        Assert.That(ReadCsv("out.csv"), Has.Count.EqualTo(CountFrames("out.mp4") * Samples.SceneRegions)
            .And.All.Length.EqualTo(9));
    }

    [Test]
    [Category("Huge")]
    public void MemoryIsFlatOverALongVideo()
    {
        using var ccl =
            new CliProcess(Folder, [TestData.Find("video/bottles.mp4"), "--output", "out.avi", "--csv", "out.csv"]);
        List<long> megabytes = [];
        while (!ccl.Process.WaitForExit(100))
        {
            ccl.Process.Refresh();
            try
            {
                megabytes.Add(ccl.Process.WorkingSet64 >> 20);
            }
            catch (InvalidOperationException) when (ccl.Process.HasExited)
            {
                break;
            }
        }

        // A leak of just one mask for each frame would add 170 MB after the first third.
        Assert.That(ccl.Finish().ShouldSucceed().Output, Does.Contain("1189 frames"));
        Assert.That(
            megabytes.Max(), Is.LessThan(megabytes[..(megabytes.Count / 3)].Max() + 30), string.Join(' ', megabytes));
    }
}
