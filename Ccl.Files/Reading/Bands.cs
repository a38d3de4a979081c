using Ccl.Files.Pictures;

namespace Ccl.Files.Reading;

/// <summary>Bands are numbered from 1, in the file's order: red, green, blue, alpha.</summary>
internal static class Bands
{
    public static void Check(int band, int count)
    {
        if (band > count)
        {
            throw new InvalidDataException(
                $"it has {(count == 1 ? "one band" : $"{count} bands")}, so there is no band {band}");
        }
    }

    /// <summary>One band of <paramref name="whole"/>, which it takes over, with no transparency.</summary>
    public static Raster Pick(Raster whole, int? band)
    {
        if (band is not { } number)
        {
            return whole;
        }

        using (whole)
        {
            using Mat colours = whole.ToNumbers();
            int count = colours.Channels();
            Check(number, whole.Alpha is null ? count : count + 1);
            Mat samples = number > count ? whole.Alpha!.Clone() : colours.ExtractChannel(count - number);
            bool keepsType = whole.Palette is null && number <= count && whole.Type.White is not null;
            SampleType type = keepsType ? whole.Type : SampleType.Of(samples);
            return new Raster(samples, type) { NoData = whole.NoData?.Clone(), IsLossy = whole.IsLossy };
        }
    }
}
