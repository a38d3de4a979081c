using Ccl.Files.Disk;

namespace Ccl.Files.Writing;

/// <summary>Writes pictures. .NET moves the bytes, so any path works and a failure has a cause.</summary>
internal static class ImageFile
{
    public static void Write(string path, Mat image)
    {
        using var file = new StagedFile(path);
        Write(file, image);
        file.Commit();
    }

    public static void Write(StagedFile file, Mat image)
    {
        try
        {
            string extension = Path.GetExtension(file.Name);
            int[] settings = extension.Equals(".png", StringComparison.OrdinalIgnoreCase)
                ? [(int)ImwriteFlags.PngCompression, 6]
                : [];
            byte[] encoded = Cv2.ImEncode(extension, image, out byte[] bytes, settings)
                ? bytes
                : throw Unfit(file.Name);
            file.Fill(stream => stream.Write(encoded));
        }
        catch (OpenCVException)
        {
            throw Unfit(file.Name);
        }
    }

    private static FileException Unfit(string path) =>
        OutputFile.Unwritable(path, "that format cannot hold this picture; use .png");
}
