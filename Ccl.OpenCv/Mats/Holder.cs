using System.Runtime.InteropServices;
using Ccl.Core.Contract;
using OpenCvSharp;

namespace Ccl.OpenCv.Mats;

/// <summary>
/// Keeps all that a call reads or writes alive and in place until it is disposed, whatever the caller's other threads
/// collect, dispose or reallocate. It is the only way from a Mat to a pointer, so no entry point can forget it.
/// </summary>
internal sealed unsafe class Holder : IDisposable
{
    private const int MostKeptEntries = 64;

#if !NET
    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Array, byte[]> Copies = new();
#endif

    // So that a warm call allocates nothing. A call inside a call makes another.
    [ThreadStatic]
    private static Holder? spare;

    private Entry[] entries = new Entry[8];
    private int count;

    private Holder()
    {
    }

    /// <summary>The caller disposes it once, on the same thread, and does not use it afterwards.</summary>
    public static Holder Rent()
    {
        ref Holder? slot = ref spare;
        Holder holder = slot ?? new Holder();
        slot = null;
        return holder;
    }

    /// <param name="mat">The Mat.</param>
    /// <param name="name">What to call it if it has been disposed.</param>
    public MatView Hold(Mat mat, string name)
    {
        // The first call checks the layout, which must not widen the gap between reading the pointer and copying.
        bool isReadable = MatHeader.IsReadable;
        nint header = mat.IsDisposed ? 0 : Internals.PointerOf(mat);
        if (header == 0)
        {
            throw new ObjectDisposedException(name, $"The {name} has been disposed.");
        }

        ref Entry entry = ref Next();
        entry.Owner = mat;
        MatView view = isReadable
            ? MatHeader.Read(entry.Header = MatHeader.Copy(header))
            : MatHeader.Ask(Own(ManagedPixels.Detach(Internals.Alias(mat))));
        if ((view.IsBorrowed || !isReadable) && ManagedPixels.Under(mat) is { } array)
        {
            Pin(array);
        }

        return view;
    }

    /// <summary>As <see cref="Mat.Create(int, int, MatType)"/>: the right size and type is written in place.</summary>
    /// <param name="mat">The output.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="type">Its type.</param>
    /// <param name="slices">Its slices, or null for two dimensions.</param>
    public Plane Create(Mat mat, int rows, int columns, MatType type, int? slices = null)
    {
        int before = count;
        MatView view = Hold(mat, "output");
        if (Fits(view))
        {
            return view.Pixels;
        }

        // The old pixels go before the new ones come.
        ReleaseFrom(before);
        if (slices is int depth)
        {
            mat.Create(type, depth, rows, columns);
        }
        else
        {
            mat.Create(rows, columns, type);
        }

        view = Hold(mat, "output");
        long bytes = (long)(slices ?? 1) * rows * columns * view.Pixels.ElementSize;
        if (bytes != 0 && !Fits(view))
        {
            throw new InvalidOperationException("Another thread changed an output Mat during the call.");
        }

        HugePages.Ask(view.Pixels.Row(0), bytes);
        return view.Pixels;

        bool Fits(in MatView held) =>
            held.Rows == rows && held.Cols == columns && held.Type == type && held.Pixels.Row(0) != null
            && (slices is null ? held.Dims == 2 : held.Dims == 3 && held.Slices == slices
                && held.SliceStep == held.Pixels.Stride * rows);
    }

    /// <summary>Returns the address of the first item. Before .NET 8, no item may hold a bool or a char.</summary>
    public void* Pin(Array array)
    {
        ref Entry entry = ref Next();
        entry.Pin = GCHandle.Alloc(array, GCHandleType.Pinned);
        return (void*)entry.Pin.AddrOfPinnedObject();
    }

    /// <summary>As <see cref="Pin"/>, for items of any kind that never change.</summary>
    public T* Lend<T>(T[] items)
        where T : unmanaged =>
#if NET
        (T*)Pin(items);
#else
        (T*)Pin(Copies.GetValue(items, static array => MemoryMarshal.AsBytes(((T[])array).AsSpan()).ToArray()));
#endif

    /// <summary>Keeps something from the collector until the call ends.</summary>
    public void KeepAlive(object owner) => Next().Owner = owner;

    /// <summary>Disposes something when the call ends.</summary>
    public T Own<T>(T owned)
        where T : class, IDisposable
    {
        ref Entry entry = ref Next();
        entry.Owner = owned;
        entry.DisposesOwner = true;
        return owned;
    }

    public void Dispose()
    {
        ReleaseFrom(0);
        spare = entries.Length <= MostKeptEntries ? this : null;
    }

    private ref Entry Next()
    {
        if (count == entries.Length)
        {
            Array.Resize(ref entries, 2 * count);
        }

        return ref entries[count++];
    }

    private void ReleaseFrom(int first)
    {
        while (count > first)
        {
            ref Entry entry = ref entries[--count];
            if (entry.Header != 0)
            {
                MatHeader.Delete(entry.Header);
            }
            else if (entry.Pin.IsAllocated)
            {
                entry.Pin.Free();
            }
            else if (entry.DisposesOwner)
            {
                ((IDisposable)entry.Owner!).Dispose();
            }

            entry = default;
        }
    }

    private struct Entry
    {
        /// <summary>A finalised Mat unpins its managed array, whatever other headers there are.</summary>
        public object? Owner;
        public bool DisposesOwner;
        public nint Header;
        public GCHandle Pin;
    }
}
