namespace Ccl.Core.Labeling.Gpu;

/// <summary>What a forest's passes work on.</summary>
/// <param name="Input">What was uploaded.</param>
/// <param name="Image">The pixels in it that are compared.</param>
/// <param name="Bits">The foreground, and then any stored starts. For a mask it is the input itself.</param>
/// <param name="Parents">Each node's parent, then its root, then its component's index.</param>
/// <param name="Ranks">See <see cref="Layout.Ranks"/>.</param>
internal readonly record struct ForestBuffers(
    IGpuBuffer Input, PackedImage Image, IGpuBuffer Bits, IGpuBuffer Parents, IGpuBuffer Ranks);
