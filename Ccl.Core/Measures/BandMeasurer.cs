using System.Runtime.CompilerServices;
using Ccl.Core.Contract;
using Ccl.Core.Runs;
using Ccl.Core.Runtime;

namespace Ccl.Core.Measures;

/// <summary>Fills a band's table from its runs.</summary>
internal static unsafe class BandMeasurer
{
    public static void Measure(RunBand band, ComponentTable table, in LabelRequest request)
    {
        var all = new Stretch(band.Words, band.Words + band.WordCount, band.Nodes, band.Nodes + band.NodeCount);
        if (!request.NeedsFeatures && band.NodeCount / RepeatedLines.RunsPerWord > band.WordCount)
        {
            MeasureAroundRepeats(band, all, table, request);
        }
        else
        {
            Measure(band, all, table, request);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private static void MeasureAroundRepeats(RunBand band, Stretch rest, ComponentTable table, in LabelRequest request)
    {
        int* nodes = rest.Nodes;
        for (EdgeWord* line = rest.First; line < rest.End;)
        {
            nint lines = RepeatedLines.Count(line, request.Pairs, out nint words, out nint runs);
            if (lines > 2)
            {
                Measure(band, new Stretch(rest.First, line, rest.Nodes, nodes), table, request);
                int copies = (int)lines * (request.Pairs ? 2 : 1);
                MeasureRuns(new Stretch(line, line + words, nodes, nodes + runs), copies, table, request);
                rest = new Stretch(line + (lines * words), rest.End, nodes + (lines * runs), rest.NodesEnd);
            }

            line += lines * words;
            nodes += lines * runs;
        }

        Measure(band, rest, table, request);
    }

    private static void Measure(RunBand band, in Stretch stretch, ComponentTable table, in LabelRequest request)
    {
        // Words cost what runs would, and more, wherever the component changes. They gain most on a pair of rows.
        long runs = stretch.NodesEnd - stretch.Nodes, words = stretch.End - stretch.First;
        long mostChanges = request.Pairs ? 2 * (runs + words) / 3 : (runs - (2 * words)) / 2;
        if (WordMeasurer<PairRule>.IsSupported && !request.NeedsFeatures && mostChanges >= 0)
        {
            var changes = (byte*)band.Lines.Reserve(ComponentChanges.Length(runs));
            if (ComponentChanges.Find(stretch.Nodes, (nint)runs, changes) <= mostChanges + ComponentChanges.Slack)
            {
                if (request.Pairs)
                {
                    WordMeasurer<PairRule>.Measure(stretch, changes, request.Width, table.Sums);
                }
                else
                {
                    WordMeasurer<FourRule>.Measure(stretch, changes, request.Width, table.Sums);
                }

                return;
            }
        }

        MeasureRuns(stretch, copies: 1, table, request);
    }

    /// <summary>
    /// With several <paramref name="copies"/>, the stretch is one line, whose first row stands for that many.
    /// </summary>
    private static void MeasureRuns(in Stretch stretch, int copies, ComponentTable table, in LabelRequest request)
    {
        RunBatch batch;
        RunEnds* runs = (RunEnds*)batch.Edges;
        for (int rowInLine = 0; rowInLine < (request.Pairs && copies == 1 ? 2 : 1); rowInLine++)
        {
            // Where a line is one row, its runs are the nodes.
            int* components = request.Pairs ? batch.Components : stretch.Nodes;
            var stream = new RunStream(stretch, request.Width, rowInLine, &batch);
            while (!stream.IsAtEnd)
            {
                nint count = request.MultiValued ? stream.ReadValues()
                    : request.Pairs ? stream.ReadMask<PairRule>()
                    : stream.ReadMask<FourRule>();
                if (copies == 1)
                {
                    RunSums.Add(runs, components, count, table.Sums);
                }
                else
                {
                    RunSums.AddCopies(runs, components, count, copies, table.Sums);
                }

                if (request.NeedsFeatures)
                {
                    table.AddToColumns(runs, components, count, request);
                }

                components += request.Pairs ? 0 : count;
            }
        }
    }
}
