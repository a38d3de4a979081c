using Ccl.OpenCv.Demo.Frames;
using Ccl.OpenCv.Demo.Scene;
using Ccl.OpenCv.Demo.Skin;
using Ccl.OpenCv.Tests.Demo.Support;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Demo;

/// <summary>The rectangles on real pictures are model-labelled, from looking at the frames.</summary>
[Category("Demo")]
internal sealed class SkinSegmenterTests
{
    private static readonly Rect[] Wall = [new(100, 0, 80, 300), new(380, 0, 100, 180)];

    private SkinSegmenter segmenter;

    [SetUp]
    public void Open() =>
        segmenter = new SkinSegmenter(new SkinSettings { Backend = CclBackend.Cpu });

    [TearDown]
    public void Close() => segmenter.Dispose();

    [Test]
    public void FindsTheFaceAndHandsButNotTheSweater() =>
        CheckClip("video/sign-book.mkv", face: new(295, 125, 30, 35), hands: [new(170, 215, 290, 265)],
            clothes: new(275, 410, 50, 55));

    [Test]
    public void FindsTheFaceAndArmsButNotTheShirt() =>
        CheckClip("video/sign-thanks.mkv", face: new(300, 75, 30, 35),
            hands: [new(160, 200, 130, 280), new(380, 250, 90, 230)],
            clothes: new(335, 200, 40, 160));

    [Test]
    public void FindsTheAstronautsFaceButNotHerSuit()
    {
        using Mat photo = Cv2.ImRead(TestData.Find("photos/astronaut.png"));

        Mat mask = segmenter.Segment(photo).Mask;

        Assert.That(Share(mask, new Rect(190, 85, 68, 75)), Is.GreaterThan(0.95));
        Assert.That(Share(mask, new Rect(40, 270, 190, 190)), Is.Zero);
    }

    [Test]
    public void TheDefaultServesDarkAndLightSkinInDimAndBrightLight(
        [Values(0x4A3226, 0x6B4631, 0x8F5E3E, 0xB98659, 0xDDAE8A, 0xF4D3BE)] int rgb, [Values(0.6, 1.0)] double light)
    {
        using var frame =
            new Mat(60, 80, MatType.CV_8UC3, new Scalar(
                (rgb & 255) * light, ((rgb >> 8) & 255) * light, (rgb >> 16) * light));

        Assert.That(segmenter.Segment(frame).Components.Select(region => region.Area), Is.EqualTo([60 * 80]));
    }

    [Test]
    public void SensorNoiseLosesNoFaceOrHand()
    {
        using Mat frame = NoisyScene();

        Assert.That(segmenter.Segment(frame).Components, Has.Count.EqualTo(Samples.SceneRegions));
    }

    [Test]
    public void TheStatusBarTimesOpenCvOnTheSameMask([Values] bool isCalibrated)
    {
        using Mat frame = NoisyScene();
        using var theirs = new OpenCvSkin();
        using var ours = new SkinSegmenter(new SkinSettings { Backend = CclBackend.Cpu, MinArea = 0 });
        ours.Model = isCalibrated ? SkinModel.Sample(frame, new Point(1078, 400)) : SkinModel.Default;

        theirs.Segment(frame, ours.Model, ours.Connectivity);

        using LabelResult filled = theirs.Mask.GpuConnectedComponents(new LabelOptions
        {
            FillHoles = true,
            MaxHoleArea = frame.Width * frame.Height / 200,
            Outputs = LabelOutputs.Mask,
        });
        Assert.That(Cv2.CountNonZero(filled.Mask), Is.GreaterThan(20_000));
        Assert.That(Cv2.Norm(ours.Segment(frame).Mask, filled.Mask, NormTypes.INF), Is.Zero);
    }

    [Test]
    public void CalibrationFindsSkinUnderBlueLight()
    {
        using Mat scene = Samples.SceneFrame(), frame = scene.Mul(new Scalar(1.8, 1, 0.9));
        var cheek = new Point(SceneSource.People[2].X - 25, SceneSource.People[2].HeadY + 10);
        Assert.That(segmenter.Segment(frame).Mask.At<byte>(cheek.Y, cheek.X), Is.Zero);

        segmenter.Model = SkinModel.Sample(frame, cheek);

        Mat mask = segmenter.Segment(frame).Mask;
        Assert.That(mask.At<byte>(cheek.Y, cheek.X), Is.Not.Zero);
        Assert.That(Share(mask, new Rect(default, mask.Size())), Is.LessThan(0.1));
    }

    [Test]
    public void ARegionKeepsItsNumberWhileItsLabelChanges()
    {
        using var scene = new SceneSource();
        var tracker = new RegionTracker();
        List<TrackedRegion> sightings = [];
        for (int i = 0; i < 90; i++)
        {
            using Mat frame = scene.Read();
            IReadOnlyList<Component> regions = segmenter.Segment(frame).Components;
            sightings.AddRange(tracker.Follow(regions));
        }

        Component[][] tracks =
            [.. sightings.GroupBy(seen => seen.Track, seen => seen.Region).Select(track => track.ToArray())];
        Assert.That(tracks, Has.Length.EqualTo(Samples.SceneRegions));
        Assert.That(tracks.SelectMany(track => track.Zip(track[1..], (a, b) => a.Centroid.DistanceTo(b.Centroid))),
            Has.All.LessThan(10));
        Assert.That(tracks.Select(track => track.DistinctBy(region => region.Label).Count()), Has.Some.GreaterThan(1));
    }

    private static Mat NoisyScene()
    {
        Mat frame = Samples.SceneFrame();
        using var noise = new Mat(frame.Size(), MatType.CV_16SC3);
        new RNG(8).Fill(noise, DistributionType.Normal, Scalar.All(0), Scalar.All(5));
        Cv2.Add(frame, noise, frame, dtype: MatType.CV_8U);
        return frame;
    }

    private static double Share(Mat mask, Rect area)
    {
        using var part = new Mat(mask, area);
        return part.Mean().Val0 / 255;
    }

    private void CheckClip(string name, Rect face, Rect[] hands, Rect clothes)
    {
        using var clip = new VideoSource(TestData.Find(name));
        using var frames = new FrameQueue(clip);
        List<bool> found = [];
        foreach (Mat frame in frames.TakeAll(CancellationToken.None))
        {
            Mat mask = segmenter.Segment(frame).Mask;
            Assert.That(Wall.Append(clothes).Select(area => Share(mask, area)), Has.All.Zero, $"Frame {found.Count}");
            found.Add(Share(mask, face) > 0.9 && hands.All(area => Share(mask, area) * area.Width * area.Height > 500));
        }

        Assert.That(found, Has.Count.GreaterThan(50).And.All.True);
    }
}
