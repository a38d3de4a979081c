using Ccl.Core.Contract;
using Ccl.Core.Labeling.Strips;
using Ccl.Core.Pipeline;
using Ccl.Core.Runs;

namespace Ccl.Core.Boundary;

/// <summary>Labels an image that comes in strips. The binding makes its calls take turns.</summary>
internal sealed unsafe class StripEndpoint : IEndpoint
{
    // Strips follow each other so closely that the workers are still awake, and are so thin that each seam counts.
    private static readonly BandLayout ThinLayout =
        BandLayout.Default with { PixelsPerThread = BandLayout.Default.PixelsPerThread / 4, Shares = 1 };

    private readonly StripStitcher stitcher;

    public StripEndpoint(in StripSettings settings, BandLayout? layout = null)
    {
        Stages = new HostStages(layout ?? ThinLayout);
        stitcher = new StripStitcher(Stages.Buffers, settings.MinArea, settings.MaxArea);
    }

    public HostStages Stages { get; }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        switch (verb)
        {
            case Verb.PushStrip:
                Push(*(LabelRequest*)arguments);
                Report(caller!);
                break;
            case Verb.FinishStrips:
                stitcher.Finish();
                Report(caller!);
                break;
            case Verb.CountRetainedBytes:
                *(long*)arguments = Stages.Buffers.RetainedBytes;
                break;
            case Verb.Close:
                Stages.Dispose();
                break;
            default:
                throw Endpoints.Unknown(verb);
        }
    }

    private void Push(in LabelRequest strip)
    {
        Plane image = strip.Image;
        for (int top = 0, rows; top < strip.Height; top += rows)
        {
            rows = Math.Min(strip.Height - top, int.MaxValue / strip.Width);
            LabelRequest part = strip with
            {
                Image = new Plane(image.Row(top), image.Stride, image.ElementSize),
                Height = rows,
                WantsStats = true,

                // Keeps a narrow strip in rows, so that its first and last can be read.
                WantsRegions = true,
            };
            Stages.Prepare(ref part);
            Stages.LabelOnCpu(part);
            stitcher.Add(Stages.Runs, part);
        }
    }

    private void Report(IEndpoint caller)
    {
        Stages.Buffers.CheckGuards(endsCall: false);
        StripRows ended = stitcher.TakeEnded();
        caller.Call(Verb.TakeStripRows, &ended, null);
    }
}
