using System.Buffers;
using Ccl.Core.Contract;
using Ccl.OpenCv.Engine;
using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;

namespace Ccl.OpenCv.Rules;

/// <summary>
/// Serves a call that asks for nothing but its mask. The labeling is put off until the count is asked for, and then
/// reads bits of its own, since the mask is the caller's to change.
/// </summary>
internal sealed unsafe class DeferredLabeling : Sink
{
    private const int MostWords = 1 << 27;

    private IEndpoint? labeler;
    private LabelRequest request;
    private ulong[] bits = [];

    public static bool Suits(in LabelRequest request) =>
        request is { WantsMask: true, LabelSize: 0, WantsStats: false, NeedsRegions: false, MultiValued: false }
        && request is { Selection: null, SplitDepth: null, Join: null, PixelCount: > 0 }
        && (request.Rule.IsPresent || request.MaxHoleArea > 0)
        && (!request.Stack.IsPresent || request.MaxHoleArea is 0 or int.MaxValue)
        && (long)WordsOf(request) * request.Height <= MostWords;

    /// <summary>Returns the Otsu level, if the rule has one.</summary>
    public double? MakeMask(IEndpoint engine, in LabelRequest asked, Plane mask)
    {
        int words = WordsOf(asked) * asked.Height;
        if (words > bits.Length || words < (bits.Length / 16) - 1024)
        {
            Release();
            bits = ArrayPool<ulong>.Shared.Rent(words);
        }

        fixed (ulong* first = bits)
        {
            var call = new MaskOnlyCall { Request = asked, Mask = mask, Bits = PlaneOf(first, asked) };
            engine.Call(Verb.MakeMask, &call, null);
            labeler = engine;
            request = asked with { Rule = default, MaxHoleArea = 0, WantsMask = false };
            return call.Request.OtsuLevel;
        }
    }

    /// <summary>The call has succeeded, so if its labeler has since been disposed or fails, the CPU counts.</summary>
    public LabelOutcome Label()
    {
        try
        {
            return LabelOn(labeler!);
        }
        catch (Exception fault) when (fault is ObjectDisposedException or CclDeviceException)
        {
            var settings = new LabelerSettings { Device = DeviceFacts.CpuId };
            IEndpoint cpu = EngineLink.Open(EndpointKind.Labeler, &settings);
            try
            {
                return LabelOn(cpu);
            }
            finally
            {
                cpu.Call(Verb.Close, null, null);
            }
        }
    }

    public void Release()
    {
        if (bits.Length > 0)
        {
            ArrayPool<ulong>.Shared.Return(bits);
        }

        (bits, labeler) = ([], null);
    }

    protected override LabelTargets Open(in LabelRequest request, int count) => default;

    private static int WordsOf(in LabelRequest request) => (int)((request.Width + 63L) / 64);

    private static Plane PlaneOf(ulong* bits, in LabelRequest request) =>
        new(bits, WordsOf(request) * sizeof(ulong), sizeof(ulong));

    private LabelOutcome LabelOn(IEndpoint engine)
    {
        using var holder = Holder.Rent();
        Plane image = PlaneOf((ulong*)holder.Pin(bits), request);
        return Run(engine, request.WithImage(image), holder, out _);
    }
}
