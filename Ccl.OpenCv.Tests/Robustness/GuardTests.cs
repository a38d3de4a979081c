using System.Diagnostics;
using Ccl.Core.Runtime;

namespace Ccl.OpenCv.Tests.Robustness;

/// <summary>Shows that the guards which other tests rely on can trip.</summary>
public sealed unsafe class GuardTests
{
#if CCL_CHECKED
    private const bool IsChecked = true;
#else
    private const bool IsChecked = false;
#endif

    [Test]
    public void AGuardedRowEndsExactlyAtItsGuardPage([Range(0, 7)] int depth, [Values(1, 3)] int channels)
    {
        using var memory = new GuardedMemory();
        using Mat mat = memory.Mat(2, 5, MatType.MakeType(depth, channels), atEnd: true);
        Assert.That((mat.Data + (5 * mat.ElemSize())) % Environment.SystemPageSize, Is.EqualTo((nint)0));
    }

    [Test]
    public void APlantedOverrunFailsTheCallInACheckedBuildOnly([Values(-1, 10)] int index)
    {
        using var pool = new ScratchPool<Scratch>(() => new Scratch(), TimeProvider.System);
        Scratch scratch = pool.Rent();
        scratch.Items.Reserve(100)[99] = 1;
        pool.Return(scratch);

        // Past what this call reserves, though within what the last one did. An unchecked build has no room before.
        pool.Rent().Items.Reserve(10)[IsChecked ? index : 10] = 1;
        Assert.That(
            () => pool.Return(scratch),
            IsChecked ? Throws.TypeOf<UnreachableException>().With.Message.Contains("40 bytes") : Throws.Nothing);
        scratch.Buffers.Dispose();
    }

    [Test]
    public void AFalseClaimFailsInACheckedBuildOnly()
    {
        using var buffers = new BufferSet();
        NativeBuffer<int> items = buffers.Native<int>();
        Action[] claims =
        [
            () => Bounds.Index(5, 5),
            () => Bounds.Assert(items.Items == null),
            () => Bounds.Within(items, items.Items + 1, 5),
        ];
        items.Reserve(5);
        foreach (Action claim in claims)
        {
            Assert.That(() => claim(), IsChecked ? Throws.TypeOf<UnreachableException>() : Throws.Nothing);
        }
    }

    private sealed class Scratch : IScratch
    {
        public Scratch() => Items = Buffers.Native<int>();

        public BufferSet Buffers { get; } = new();

        public NativeBuffer<int> Items { get; }
    }
}
