namespace Ccl.Files.Pictures;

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
            return Copy(whole, number);
        }
    }

    /// <summary>A new raster of one band.</summary>
    public static Raster Copy(Raster whole, int band)
    {
        using Mat colours = whole.ToNumbers();
        int count = colours.Channels();
        Check(band, whole.Alpha is null ? count : count + 1);
        Mat samples = band > count ? whole.Alpha!.Clone() : colours.ExtractChannel(count - band);
        bool keepsType = whole.Palette is null && band <= count && whole.Type.White is not null;
        return new Raster(samples, keepsType ? whole.Type : SampleType.Of(samples))
        {
            NoData = whole.NoData?.Clone(),
            IsLossy = whole.IsLossy,
            Maximum = whole.Maximum,
        };
    }
}
