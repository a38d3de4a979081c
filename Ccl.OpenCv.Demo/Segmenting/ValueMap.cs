using System.Globalization;
using System.Runtime.InteropServices;
using Ccl.Files.Pictures;

namespace Ccl.OpenCv.Demo.Segmenting;

/// <summary>
/// A picture's distinct stored values, numbered from 1, since the library compares at most 32 bits. Background is 0.
/// </summary>
internal sealed class ValueMap : IDisposable
{
    /// <summary>The word for no background value.</summary>
    public const string NoBackground = "none";

    private readonly Dictionary<PixelValue, int> numbers = [];
    private readonly List<PixelValue> values = [default];
    private readonly SampleType type;
    private readonly bool isColour;
    private readonly string? background;

    /// <param name="picture">The picture.</param>
    /// <param name="background">
    /// A value as <see cref="NameOf"/> writes it, <see cref="NoBackground"/>, or null for zero or black.
    /// </param>
    public ValueMap(Picture picture, string? background)
    {
        type = picture.Stored.Type;
        isColour = picture.Stored.Samples.Channels() > 1;
        this.background = background;
        Numbers = new Mat(picture.Pixels.Size(), MatType.CV_32SC1);
        var row = new PixelValue[Numbers.Cols];
        for (int y = 0, height = Numbers.Rows; y < height; y++)
        {
            PixelValue.ReadRow(picture.Stored, y, row);
            Span<int> target = Numbers.RowOf<int>(y);
            for (int x = 0; x < row.Length; x++)
            {
                target[x] = x > 0 && row[x] == row[x - 1] ? target[x - 1] : NumberOf(row[x]);
            }
        }

        if (picture.Missing is { } missing)
        {
            Numbers.SetTo(0, missing);
        }
    }

    /// <summary>CV_32S.</summary>
    public Mat Numbers { get; }

    public string NameOf(int number) => values[number].Format(type, isColour);

    public void Dispose() => Numbers.Dispose();

    private int NumberOf(PixelValue value)
    {
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, value, out bool isKnown);
        if (!isKnown && !IsBackground(value))
        {
            number = values.Count;
            values.Add(value);
        }

        return number;
    }

    private bool IsBackground(PixelValue value)
    {
        if (background is null or "0")
        {
            return value == default;
        }

        // As text, which keeps every digit of a 64-bit value; as numbers, so that 2.0 is 2.
        string name = value.Format(type, isColour);
        return name.Equals(background, StringComparison.OrdinalIgnoreCase)
            || (Parse(name) is { } number && number == Parse(background));
    }

    private static decimal? Parse(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;
}
