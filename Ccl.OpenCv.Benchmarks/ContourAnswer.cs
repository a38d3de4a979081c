using OpenCvSharp;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>What a call to find contours gives.</summary>
internal sealed record ContourAnswer(Point[][] Contours, HierarchyIndex[] Hierarchy)
{
    public static ContourAnswer OpenCv(
        InputArray image, RetrievalModes mode, ContourApproximationModes method, Point? offset = null)
    {
        Cv2.FindContours(image, out Point[][] contours, out HierarchyIndex[] hierarchy, mode, method, offset);
        return new ContourAnswer(contours, hierarchy);
    }

    public static ContourAnswer Ours(
        InputArray image, RetrievalModes mode, ContourApproximationModes method, Point? offset = null)
    {
        GpuCv2.FindContours(image, out Point[][] contours, out HierarchyIndex[] hierarchy, mode, method, offset);
        return new ContourAnswer(contours, hierarchy);
    }

    /// <summary>The first way in which another answer differs from this one, or null.</summary>
    public string? Difference(ContourAnswer actual)
    {
        if ((actual.Contours.Length, actual.Hierarchy.Length) != (Contours.Length, Hierarchy.Length))
        {
            return $"{actual.Contours.Length} contours and {actual.Hierarchy.Length} rows, not {Contours.Length} and "
                + $"{Hierarchy.Length}";
        }

        for (int i = 0; i < Contours.Length; i++)
        {
            int same = Contours[i].AsSpan().CommonPrefixLength(actual.Contours[i]);
            if (same < Math.Max(Contours[i].Length, actual.Contours[i].Length))
            {
                return $"contour {i} has {PointAt(actual.Contours[i], same)} as its point {same}, not "
                    + $"{PointAt(Contours[i], same)}";
            }

            if (actual.Hierarchy[i].ToVec4i() != Hierarchy[i].ToVec4i())
            {
                return $"contour {i} has the relatives {actual.Hierarchy[i].ToVec4i()}, not {Hierarchy[i].ToVec4i()}";
            }
        }

        return null;
    }

    private static string PointAt(Point[] contour, int index) =>
        index < contour.Length ? $"{contour[index]}" : "nothing";
}
