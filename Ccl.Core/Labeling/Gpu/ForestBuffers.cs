namespace Ccl.Core.Labeling.Gpu;

/// <summary>What a forest's passes work on.</summary>
/// <param name="Image">The pixels that are compared.</param>
/// <param name="Bits">The foreground, and then any stored starts. For a mask it is the image's own buffer.</param>
/// <param name="Parents">Each node's parent, then its root, then its component's index.</param>
/// <param name="Ranks">See <see cref="Layout.Ranks"/>.</param>
internal readonly record struct ForestBuffers(PackedImage Image, IGpuBuffer Bits, IGpuBuffer Parents, IGpuBuffer Ranks);
