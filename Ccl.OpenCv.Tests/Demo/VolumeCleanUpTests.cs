using Ccl.OpenCv.Tests.Demo.Support;

namespace Ccl.OpenCv.Tests.Demo;

internal sealed class VolumeCleanUpTests : CliTest
{
    private const int Side = 15;

    // In any one slice, the well is a hole too.
    [TestCase("", 729 - 1 - 2)]
    [TestCase("--fill-holes", 729 - 2)]
    [TestCase("--values --fill-holes", 729 - 2)]
    public void ACavityIsFilledButNotAWell(string options, int volume)
    {
        SaveVolume((x, y, z) => IsInCube(x, y, z) && (x, y, z) is not ((7, 7, 7) or (5, 5, 3 or 4)));

        Assert.That(Tabulate(".", $"--3d {options}").Numbers("volume"), Is.EqualTo([volume]));
    }

    [Test]
    public void OpeningRemovesASheetThatNoSliceShowsToBeThin()
    {
        SaveVolume((x, y, z) => z == 1 || IsInCube(x, y, z));

        // The cube loses its twelve edges and eight corners.
        Assert.That(Tabulate(".", "--3d --open 1").Numbers("volume"), Is.EqualTo([729 - (12 * 7) - 8]));
    }

    [Test]
    public void ClosingBridgesAMissingSlice()
    {
        SaveVolume((x, y, z) => z != 7 && IsInCube(x, y, z));

        Assert.That(Tabulate(".", "--3d").Rows, Has.Count.EqualTo(2));
        Assert.That(Tabulate(".", "--3d --close 1").Numbers("volume"), Is.EqualTo([729 - 81 + 49]));
    }

    [TestCase("--open 3", "123")]
    [TestCase("--open 4", "")]
    public void TheBrushIsABall(string options, string volumes)
    {
        SaveVolume((x, y, z) => Math.Pow(x - 7, 2) + Math.Pow(y - 7, 2) + Math.Pow(z - 7, 2) <= 9);

        Assert.That(Tabulate(".", $"--3d {options}").Column("volume"), Is.EqualTo(volumes));
    }

    private static bool IsInCube(int x, int y, int z) => (x, y, z) is ( >= 3 and < 12, >= 3 and < 12, >= 3 and < 12);

    private void SaveVolume(Func<int, int, int, bool> isSet)
    {
        for (int z = 0; z < Side; z++)
        {
            byte[] voxels =
                [.. Enumerable.Range(0, Side * Side).Select(at => isSet(at % Side, at / Side, z) ? (byte)1 : (byte)0)];
            using Mat column = Mat.FromArray(voxels), slice = column.Reshape(1, Side);
            Save($"z{z}.png", slice);
        }
    }
}
