using Ccl.OpenCv.Demo.Scene;
using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

[Platform("Linux")]
internal sealed class SkinWindowTests : CliTest
{
    [Test]
    public void AnswersAClickAndEachKey()
    {
        using Mat scene = Samples.SceneFrame();
        using var display = new VirtualDisplay();
        using var ccl =
            new CliProcess(Folder, [Save("scene.png", scene), "--backend", "cpu"], ("DISPLAY", display.Name));
        ccl.WaitUntil(() => display.Send("search", "--onlyvisible", "--name", "ccl skin", "getwindowgeometry")
            .Contains($"{scene.Width}x", StringComparison.Ordinal));

        // With no window manager the window is at the origin, and has the keyboard while the pointer is over it.
        Person darkest = SceneSource.People[0];
        display.Send("mousemove", $"{(int)darkest.X - 25}", $"{(int)darkest.HeadY + 10}", "click", "1");
        ccl.WaitUntil(() => ccl.Output.Contains("Calibrated", StringComparison.Ordinal));
        using Mat calibrated = Snapshot(1, "c");
        using Mat reset = Snapshot(2, "r");
        using Mat mask = Snapshot(3, "m");
        using Mat switched = Snapshot(4, "b");
        display.Send("key", "q");

        string output = ccl.Finish().ShouldSucceed().Output;
        Assert.That(
            output, Does.Contain($"{CclDevice.All[0]} | 4-connected").And.Contain($"{Samples.SceneRegions} regions"));
        Assert.That(IsMarked(calibrated, darkest), Is.True);
        Assert.That(IsMarked(calibrated, SceneSource.People[1]), Is.False);
        Assert.That(IsMarked(reset, SceneSource.People[1]), Is.True);
        Assert.That(mask.At<Vec3b>(5, 5), Is.Default.And.Not.EqualTo(reset.At<Vec3b>(5, 5)));

        bool IsMarked(Mat picture, Person person)
        {
            var face = new Rect((int)person.X - 60, (int)person.HeadY - 20, 120, 40);
            return Cv2.Norm(picture[face], scene[face]) > 0;
        }

        Mat Snapshot(int number, string afterKey)
        {
            display.Send("key", afterKey, "sleep", "0.2", "key", "s");
            ccl.WaitUntil(() => ccl.Output.Contains($"snapshot-{number}.png", StringComparison.Ordinal));
            return Load($"ccl-output/snapshot-{number}.png");
        }
    }
}
