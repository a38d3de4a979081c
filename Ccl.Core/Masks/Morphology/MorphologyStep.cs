namespace Ccl.Core.Masks.Morphology;

internal enum Operation
{
    Erode,
    Dilate,
}

/// <summary>One erosion or dilation of a rule, applied at least once.</summary>
internal sealed record MorphologyStep(Operation Operation, Element Element, int Iterations)
{
    /// <summary>How often the image is gone over. The iterations of a rectangle are one larger rectangle.</summary>
    public int Sweeps => Element.IsRectangle ? 1 : Iterations;

    /// <summary>Adds the blocks of one sweep, less the offsets that join no two pixels of an image of this size.</summary>
    public void AddBlocks(List<Block> blocks, int width, int height)
    {
        long scale = Iterations / Sweeps;
        foreach (Block block in Element.Blocks)
        {
            var clipped = new Block(block.X.Scale(scale).Clip(width - 1), block.Y.Scale(scale).Clip(height - 1));
            if (clipped.X.Length > 0 && clipped.Y.Length > 0)
            {
                blocks.Add(clipped);
            }
        }
    }

    public override string ToString() => Iterations == 1 ? $"{Operation}({Element})" : $"{Operation}({Element}, {Iterations})";
}
