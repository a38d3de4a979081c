using Ccl.Core.Contract;
using Ccl.Core.Masks;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;
using Ccl.Core.Simd;

namespace Ccl.Core.Boundary;

/// <summary>Makes masks, which needs no device. Many threads may call it at once, and it is never closed.</summary>
internal sealed unsafe class MaskEndpoint : IEndpoint
{
    private static readonly ScratchPool<Scratch> Pool = new(() => new Scratch(), TimeProvider.System);

    public static void Make(MaskOnlyCall* call)
    {
        Scratch scratch = Pool.Rent();
        try
        {
            scratch.Stage.Write(ref call->Request, call->Mask, call->Bits);
        }
        finally
        {
            Pool.Return(scratch);
        }
    }

    public void Call(Verb verb, void* arguments, IEndpoint? caller)
    {
        if (verb == Verb.MakeMask)
        {
            Make((MaskOnlyCall*)arguments);
        }
        else if (verb != Verb.Close)
        {
            throw Endpoints.Unknown(verb);
        }
    }

    private sealed class Scratch : IScratch
    {
        public Scratch() => Stage = new MaskStage(Buffers, BandLayout.Default, SimdWidth.Widest);

        public BufferSet Buffers { get; } = new();

        public MaskStage Stage { get; }
    }
}
