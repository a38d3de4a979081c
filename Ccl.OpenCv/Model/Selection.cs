namespace Ccl.OpenCv.Model;

/// <summary>Which components to keep.</summary>
internal readonly record struct Selection(int MinArea, int MaxArea, bool ExcludeBorder, int? KeepLargest)
{
    /// <summary>Every rule but <see cref="KeepLargest"/>, which has to compare components.</summary>
    public bool Admits(in ComponentSums sums, int width, int height) =>
        sums.Area >= MinArea && sums.Area <= MaxArea && !(ExcludeBorder && sums.TouchesBorder(width, height));
}
