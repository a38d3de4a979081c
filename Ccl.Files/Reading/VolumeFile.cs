using Ccl.Files.Disk;
using Ccl.Files.Pictures;
using Ccl.Files.Reading.Tiffs;

namespace Ccl.Files.Reading;

/// <summary>
/// Reads the pages of a TIFF, or the pictures in a folder, as one raster with each slice below the one before.
/// </summary>
internal static class VolumeFile
{
    public static (Raster Slices, int Depth, GeoTags? Place) Read(string path, int? band, List<string> notes)
    {
        List<(string Name, Raster Raster)> slices = [];
        try
        {
            GeoTags? place = Directory.Exists(path)
                ? ReadFolder(path, band, slices, notes)
                : ReadPages(path, band, slices, notes);
            if (slices.Count == 1)
            {
                notes.Add("It has only one slice. To label several files as one volume, name their folder.");
            }

            return (SliceStack.Join(slices), slices.Count, place);
        }
        catch (InvalidDataException exception)
        {
            throw InputFile.Unreadable(path, exception.Message);
        }
        finally
        {
            slices.ForEach(slice => slice.Raster.Dispose());
        }
    }

    private static GeoTags? ReadPages(string path, int? band, List<(string, Raster)> slices, List<string> notes)
    {
        using var file = new PictureFile(path, band, asVolume: true);
        for (int index = 0; index < file.SliceCount; index++)
        {
            Add(slices, $"slice {index + 1}", file.ReadSlice(index), file.SliceCount);
        }

        notes.AddRange(file.Notes);
        return file.Place;
    }

    private static GeoTags? ReadFolder(string folder, int? band, List<(string, Raster)> slices, List<string> notes)
    {
        string[] paths = InputFile.ListPictures(folder);
        GeoTags? place = null;

        foreach (string path in paths)
        {
            using var file = new PictureFile(path, band, asVolume: true);
            if (file.SliceCount > 1)
            {
                throw new InvalidDataException(
                    $"{Path.GetFileName(path)} has {file.SliceCount} pages, so it is no slice; "
                        + "name the files to label each as a volume");
            }

            Add(slices, Path.GetFileName(path), file.ReadSlice(0), paths.Length);
            notes.AddRange([.. file.Notes.Except(notes)]);
            place ??= file.Place;
        }

        return place;
    }

    private static void Add(List<(string Name, Raster Raster)> slices, string name, Raster slice, int depth)
    {
        slices.Add((name, slice));
        (Size size, Size first) = (slice.Samples.Size(), slices[0].Raster.Samples.Size());
        Limits.CheckVolume(first, depth);
        if (size != first)
        {
            throw new InvalidDataException(
                $"{name} is {size.Width}x{size.Height}, but {slices[0].Name} is {first.Width}x{first.Height}");
        }
    }
}
