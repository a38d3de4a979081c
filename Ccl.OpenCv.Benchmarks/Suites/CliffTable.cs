using Ccl.OpenCv.Benchmarks.Inputs;
using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks.Suites;

/// <summary>Ordinary calls that could cost many times what the other tables lead one to expect.</summary>
internal static class CliffTable
{
    private static readonly string[] AllocatorSettings = ["MALLOC_MMAP_MAX_", "MALLOC_TRIM_THRESHOLD_"];
    private static readonly int[] NarrowWidths = [16, 17, 20, 24];

    [Suite("cliffs", "New results, busy cores, quotas and narrow images, with the C allocator's own settings.")]
    public static void Print(Settings settings)
    {
        if (AllocatorSettings.Any(name => Environment.GetEnvironmentVariable(name) is not null))
        {
            // The allocator reads its settings only as a process starts.
            Console.Write(Child.Print(["cliffs", .. settings.Arguments], without: AllocatorSettings)?.Tables
                ?? throw new InvalidDataException("The process that times the cliffs failed."));
            return;
        }

        using var labeler = new ComponentLabeler(CclBackend.Cpu);
        Report.Table("Cliffs", "Call", "Against", "That ms", "This ms", "Multiple", "Worst");
        foreach ((int width, int height) in new[] { (4096, 4096), (1920, 1080) })
        {
            Row($"A new result, then `Dispose`, {width}x{height}", "A reused result",
                settings.Photos.Take(3).Select(photo => NewResult(labeler, Photos.Mask(photo.Grey, width, height))));
        }

        Row("The slowest tenth of 1080p calls, while every core is busy", "The same after `SetNumThreads(1)`",
            settings.Photos.Take(2).Select(photo => OnBusyCores(labeler, Photos.Mask(photo.Grey, 1920, 1080))));
        Row("`KeepLargestPerValue = 1`, seven classes of noise", "`KeepLargest = 1`",
            Case.Classes(1920, 1080, 7).Select(PerValue));
        Row("Labels of noise 16 to 24 wide and 1,500 high", "OpenCV",
            from width in NarrowWidths
            from input in Case.Noise(width, 1500, 50)
            let duel = Duel.Run(labeler, input, withStats: false)
            select new[] { duel.OpenCv, duel.Ours });

        static void Row(string name, string against, IEnumerable<double[]> cases)
        {
            double[][] races = [.. cases];
            double[] means = Race.GeometricMeans(races);
            Report.Row([
                name, against, .. means.Select(Report.Time), $"{means[1] / means[0]:F2}",
                $"{races.Max(race => race[1] / race[0]):F2}"]);
        }
    }

    private static double[] NewResult(ComponentLabeler labeler, Mat mask)
    {
        using (mask)
        {
            var options = new LabelOptions();
            using LabelResult reused = labeler.Label(mask, options);
            return Race.Medians(
                () => labeler.Label(mask, options, reused), () => labeler.Label(mask, options).Dispose());
        }
    }

    private static double[] PerValue(Case input)
    {
        using Mat image = input.Make();
        (Action Run, Func<int> Finish) all = Jobs.Prepare(Jobs.LargestClass, image, input.Connectivity, []);
        (Action Run, Func<int> Finish) each = Jobs.Prepare(Jobs.LargestOfEach, image, input.Connectivity, []);
        double[] times = Race.Medians(all.Run, each.Run);
        all.Finish();
        each.Finish();
        return times;
    }

    /// <summary>A frame comes every 3 ms. Spells on one thread and on all take turns.</summary>
    private static double[] OnBusyCores(ComponentLabeler labeler, Mat mask)
    {
        const int Spells = 3, Frames = 100, FrameMilliseconds = 3;
        using var answer = new Answer();
        using var done = new CancellationTokenSource();
        Race.Medians(Call);
        Thread[] others = [.. Enumerable.Range(0, Environment.ProcessorCount).Select(_ => new Thread(Spin))];
        Array.ForEach(others, thread => thread.Start());
        List<double>[] times = [[], []];
        try
        {
            for (int spell = 0; spell < 2 * Spells; spell++)
            {
                using var limit = new ThreadLimit(spell % 2 == 0 ? 1 : null);
                for (int frame = 0; frame < Frames; frame++)
                {
                    Thread.Sleep(FrameMilliseconds);
                    times[spell % 2].Add(Race.Time(Call));
                }
            }
        }
        finally
        {
            done.Cancel();
            Array.ForEach(others, thread => thread.Join());
            mask.Dispose();
        }

        return [.. times.Select(all => Race.Quantile(all, 0.9))];

        void Call() => labeler.ConnectedComponentsWithStats(mask, answer.Labels, answer.Stats, answer.Centroids);

        void Spin()
        {
            while (!done.IsCancellationRequested)
            {
                Thread.SpinWait(1);
            }
        }
    }
}
