using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>Finds the contours of a mask, and holds them until the next call. One instance serves one call at a time.</summary>
internal sealed unsafe class ContourFinder : IScratch
{
    private readonly EdgeMap map;
    private readonly MaskTracer tracer;
    private readonly ContourOrder order;

    public ContourFinder(ScanSettings settings)
    {
        map = new EdgeMap(Buffers, settings);
        tracer = new MaskTracer(Buffers);
        order = new ContourOrder(Buffers);
    }

    public BufferSet Buffers { get; } = new();

    public int Count { get; private set; }

    public ContourList Contours =>
        new() { Contours = tracer.Contours, Numbers = order.Numbers, Hierarchy = order.Hierarchy, Count = Count };

    public void Find(Plane mask, int width, int height, Nesting nesting, int maxThreads)
    {
        Count = 0;
        if (width > 0 && height > 0)
        {
            map.Build(mask, width, height, maxThreads);
            tracer.Trace(map, outermostOnly: nesting == Nesting.Outermost);
            order.Arrange(tracer.Contours, tracer.Count, nesting);
            Count = tracer.Count - 1;
        }
    }
}
