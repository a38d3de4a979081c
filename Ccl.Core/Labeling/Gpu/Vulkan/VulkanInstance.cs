using System.Runtime.InteropServices;
using Silk.NET.Core.Contexts;
using Silk.NET.Vulkan;

namespace Ccl.Core.Labeling.Gpu.Vulkan;

/// <summary>Makes the instance. Tests pass their own, which adds the validation layer.</summary>
internal delegate Result InstanceFactory(Vk api, InstanceCreateInfo settings, out Instance instance);

/// <summary>
/// The Vulkan loader and one instance. Never destroyed: some drivers crash when unloaded as the process ends.
/// </summary>
internal sealed unsafe class VulkanInstance
{
    private readonly delegate* unmanaged<Instance, byte*, nint> getAddress;
    private readonly Instance handle;

    private VulkanInstance(nint loader, InstanceFactory create)
    {
        getAddress =
            (delegate* unmanaged<Instance, byte*, nint>)NativeLibrary.GetExport(loader, "vkGetInstanceProcAddr");
        using var global = new Vk(new LamdaNativeContext(name => AddressOf(default, name)));
        fixed (byte* portability = "VK_KHR_portability_enumeration\0"u8)
        {
            // MoltenVK is listed only for a program that asks, and older loaders refuse the question.
            byte* extension = portability;
            var application = new ApplicationInfo { SType = StructureType.ApplicationInfo, ApiVersion = Vk.Version11 };
            var plain =
                new InstanceCreateInfo { SType = StructureType.InstanceCreateInfo, PApplicationInfo = &application };
            InstanceCreateInfo portable = plain with
            {
                Flags = InstanceCreateFlags.EnumeratePortabilityBitKhr,
                EnabledExtensionCount = 1,
                PpEnabledExtensionNames = &extension,
            };
            Status = OperatingSystem.IsMacOS() && create(global, portable, out handle) == Result.Success
                ? Result.Success
                : create(global, plain, out handle);
        }

        Api = new Vk(new LamdaNativeContext(name => AddressOf(handle, name)));
    }

    public Vk Api { get; }

    public Instance Handle => handle;

    public Result Status { get; }

    private static string[] LoaderNames =>
        OperatingSystem.IsWindows() ? ["vulkan-1.dll"]
            : OperatingSystem.IsMacOS() ? ["libvulkan.1.dylib", "libMoltenVK.dylib"]
            : ["libvulkan.so.1"];

    /// <summary>Returns null if there is no loader.</summary>
    public static VulkanInstance? Load(InstanceFactory? create, string[]? loaderNames)
    {
        foreach (string name in loaderNames ?? LoaderNames)
        {
            if (NativeLibrary.TryLoad(name, out nint loader))
            {
                create ??= (api, settings, out instance) => api.CreateInstance(&settings, null, out instance);
                return new VulkanInstance(loader, create);
            }
        }

        return null;
    }

    private nint AddressOf(Instance instance, string function)
    {
        fixed (byte* name = System.Text.Encoding.ASCII.GetBytes(function + '\0'))
        {
            return getAddress(instance, name);
        }
    }
}
