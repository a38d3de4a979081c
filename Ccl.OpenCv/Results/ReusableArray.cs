namespace Ccl.OpenCv.Results;

/// <summary>The rule for a managed array that is refilled from call to call.</summary>
internal static class ReusableArray
{
    /// <summary>
    /// Has room to spare for a length that wavers, but holds none for one that has collapsed. May lose the contents.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">No array is that long.</exception>
    public static void Fit<T>(ref T[] array, long length, string contents)
    {
        if (length > array.Length || length < (array.Length / 16) - (1 << 16))
        {
            array = length <= Array.MaxLength
                ? GC.AllocateUninitializedArray<T>(
                    (int)Math.Min(array.Length <= 1 ? length : length + (length / 4), Array.MaxLength))
                : throw new InsufficientMemoryException(
                    $"The {contents} do not fit an array. Ask for fewer outputs, or label it in parts.");
        }
    }
}
