namespace Ccl.OpenCv.Tests.Rules;

/// <summary>The steps of a rule on a volume, done slowly and by their definitions.</summary>
internal sealed record VoxelMask(int Depth, int Height, int Width, bool[] Voxels)
{
    public static unsafe VoxelMask Of(Mat volume, Func<byte, bool> isSet) => new(
        volume.Size(0), volume.Size(1), volume.Size(2),
        [.. new Span<byte>(volume.DataPointer, (int)volume.Total()).ToArray().Select(isSet)]);

    public VoxelMask Not() => Map(i => !Voxels[i]);

    public VoxelMask And(VoxelMask other) => Map(i => Voxels[i] && other.Voxels[i]);

    public VoxelMask Erode(VoxelMask element) => Not().Dilate(element).Not();

    public VoxelMask Dilate(VoxelMask element)
    {
        (int Z, int Y, int X)[] offsets =
        [
            .. from i in Enumerable.Range(0, element.Voxels.Length)
               where element.Voxels[i]
               let at = element.PlaceOf(i)
               select (at.Z - (element.Depth / 2), at.Y - (element.Height / 2), at.X - (element.Width / 2)),
        ];
        return Map(i => Array.Exists(offsets, offset => Beside(i, offset) is >= 0 and int other && Voxels[other]));
    }

    public VoxelMask FillHoles() => Not().Touching(Map(IsOnAFace), diagonal: false).Not();

    public VoxelMask Touching(VoxelMask seeds, bool diagonal)
    {
        VoxelMask reached = And(seeds);
        Stack<int> waiting = new(Enumerable.Range(0, Voxels.Length).Where(i => reached.Voxels[i]));
        while (waiting.TryPop(out int i))
        {
            for (int way = 0; way < 27; way++)
            {
                (int z, int y, int x) = ((way / 9) - 1, (way / 3 % 3) - 1, (way % 3) - 1);
                if ((diagonal || (z * z) + (y * y) + (x * x) == 1)
                    && Beside(i, (z, y, x)) is >= 0 and int other && Voxels[other] && !reached.Voxels[other])
                {
                    reached.Voxels[other] = true;
                    waiting.Push(other);
                }
            }
        }

        return reached;
    }

    private VoxelMask Map(Func<int, bool> isSet) =>
        this with { Voxels = [.. Enumerable.Range(0, Voxels.Length).Select(isSet)] };

    private (int Z, int Y, int X) PlaceOf(int i) => (i / Width / Height, i / Width % Height, i % Width);

    private bool IsOnAFace(int i)
    {
        (int z, int y, int x) = PlaceOf(i);
        return x == 0 || x == Width - 1 || y == 0 || y == Height - 1 || (Depth > 1 && (z == 0 || z == Depth - 1));
    }

    private int Beside(int i, (int Z, int Y, int X) offset)
    {
        (int z, int y, int x) = PlaceOf(i);
        (z, y, x) = (z + offset.Z, y + offset.Y, x + offset.X);
        return (uint)z < Depth && (uint)y < Height && (uint)x < Width ? (((z * Height) + y) * Width) + x : -1;
    }
}
