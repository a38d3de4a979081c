namespace Ccl.Core.Labeling.Gpu;

/// <summary>One shader, in the forms that the back ends need. The shader tool writes a subclass for each.</summary>
internal abstract class Kernel(string name, int groupWidth, int groupHeight, int bufferCount)
{
    public string Name => name;

    public int GroupWidth => groupWidth;

    public int GroupHeight => groupHeight;

    public int BufferCount => bufferCount;

    public virtual byte[] LoadSpirV()
    {
        using Stream resource = GetType().Assembly.GetManifestResourceStream($"{name}.spv")!;
        byte[] code = new byte[resource.Length];
        resource.ReadExactly(code);
        return code;
    }

#if CCL_DIRECTX
    [System.Runtime.Versioning.SupportedOSPlatform("windows6.2")]
    public abstract void Dispatch(in ComputeSharp.ComputeContext context, in GpuCommand command);
#endif
}
