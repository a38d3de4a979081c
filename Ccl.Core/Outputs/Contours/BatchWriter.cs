using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runtime;

namespace Ccl.Core.Outputs.Contours;

/// <summary>One thread's means to put contours in their final form, and lend them to the caller.</summary>
internal sealed unsafe class BatchWriter(BufferSet buffers)
{
    // Few enough to stay in the first cache until the caller has copied them.
    private const int PointsAtOnce = 1024, ContoursAtOnce = 128;

    private readonly NativeBuffer<Vertex> points = buffers.Native<Vertex>();
    private readonly NativeBuffer<int> lengths = buffers.Native<int>();
    private readonly NativeBuffer<Relatives> relatives = buffers.Native<Relatives>();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(in ContourCall call, ContourOrder order, int first, int end, IEndpoint caller)
    {
        int* length = lengths.Reserve(ContoursAtOnce);
        Relatives* rows = relatives.Reserve(ContoursAtOnce);
        for (int place = first; place < end;)
        {
            int count = 0;
            for (long filled = 0; place < end && count < ContoursAtOnce && filled < PointsAtOnce; place++)
            {
                Contour contour = order[place];
                int own = call.EveryPixel ? contour.CountPixels() : contour.CountCorners();
                Vertex* next = points.Reserve(filled + own) + filled;
                if (call.EveryPixel)
                {
                    contour.WritePixels(next, own, call.Offset);
                }
                else
                {
                    contour.WriteCorners(next, call.Offset);
                }

                rows[count] = order.RelativesAt(place);
                length[count++] = own;
                filled += own;
            }

            var batch = new ContourBatch
            {
                First = place - count,
                Count = count,
                Lengths = length,
                Points = points.Items,
                Hierarchy = rows,
            };
            caller.Call(Verb.TakeContours, &batch, null);
        }
    }
}
