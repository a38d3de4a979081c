using System.Runtime.CompilerServices;

namespace Ccl.Core.Runs;

/// <summary>What a set of voxels has beyond <see cref="ComponentSums"/>: its extent and its sum along z.</summary>
internal struct DepthSums
{
    public int Front;

    /// <summary>Exclusive.</summary>
    public int Back;
    public long SumZ;

    public static DepthSums Empty => new() { Front = int.MaxValue };

    /// <summary>Slices must come in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRun(int length, int z)
    {
        if (Back <= z)
        {
            Front = Math.Min(Front, z);
            Back = z + 1;
        }

        SumZ += (long)length * z;
    }

    public void Add(in DepthSums other)
    {
        Front = Math.Min(Front, other.Front);
        Back = Math.Max(Back, other.Back);
        SumZ += other.SumZ;
    }
}
