using System.Runtime.CompilerServices;

namespace Ccl.Core.Runtime;

/// <summary>
/// Working memory for each thread of a parallel loop, which an item borrows while it runs. With one for each thread,
/// and not for each item, it stays in that thread's cache.
/// </summary>
internal sealed class PerThread<T>(Func<T> create)
{
    private Slot[] slots = [];
    private int count;

    /// <summary>Comes before each loop.</summary>
    public void Prepare(int threads)
    {
        while (slots.Length < threads)
        {
            slots = [.. slots, new Slot(create())];
        }

        count = threads;
    }

    /// <summary>A thread starts on the same items in every loop, and so mostly finds the same memory free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Slot Borrow(int item, int items)
    {
        int index = (int)((long)item * count / items);
        while (!slots[index].TryTake())
        {
            index = (index + 1) % count;
        }

        return slots[index];
    }

    internal sealed class Slot(T value) : IDisposable
    {
        private int isTaken;

        public T Value => value;

        public bool TryTake() => Interlocked.Exchange(ref isTaken, 1) == 0;

        public void Dispose() => Volatile.Write(ref isTaken, 0);
    }
}
