using Ccl.OpenCv.Bits;
using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Cpu;

/// <summary>Fills a band's table from its runs.</summary>
internal static unsafe class BandMeasurer
{
    public static void Measure(RunBand band, ComponentTable table, in LabelRequest request)
    {
        RunEnds* runs = stackalloc RunEnds[RunStream.Room];
        int* ofPairs = stackalloc int[RunStream.Room];
        bool hasFeatures = request.NeedsFeatures;
        for (int rowInLine = 0; rowInLine < (request.Pairs ? 2 : 1); rowInLine++)
        {
            // Where a line is one row, its runs are the nodes.
            int* components = request.Pairs ? ofPairs : band.Nodes;
            var stream = new RunStream(band, request.Width, rowInLine, runs, ofPairs);
            while (!stream.IsAtEnd)
            {
                nint count = request.MultiValued ? stream.ReadValues() : request.Pairs ? stream.ReadMask<PairRule>() : stream.ReadMask<FourRule>();
                RunSums.Add(runs, components, count, table.Sums);
                if (hasFeatures)
                {
                    RunFeatures.Add(runs, components, count, table, request);
                }

                components += request.Pairs ? 0 : count;
            }
        }
    }
}
