using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Ccl.Core.Labeling.Gpu.Vulkan;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks.Probes;
using Silk.NET.Vulkan;

namespace Ccl.OpenCv.Tests.Support;

/// <summary>
/// The Vulkan devices, under the validation layer with its synchronization checks where that is installed.
/// </summary>
internal static unsafe class ValidatedVulkan
{
    private static readonly ConcurrentQueue<string> Messages = new();

    public static IReadOnlyList<CclDevice> Devices { get; } =
    [
        .. DeviceSearch.Of(Core.Contract.CclBackend.Vulkan, VulkanAdapters.Find(CreateInstance)).Devices
            .Select(device => device.Outer),
    ];

    public static bool HasLayer { get; private set; }

    /// <summary>Skips the test where there is no device, except in CI, where that is a failure.</summary>
    public static CclDevice Require()
    {
        if (Devices.Count == 0 && !Repository.RequiresVulkan)
        {
            Assert.Ignore("There is no Vulkan device.");
        }

        Assert.That(Devices, Is.Not.Empty, CclDevice.WhyUnavailable(CclBackend.Vulkan));
        return Devices[0];
    }

    public static List<string> TakeMessages()
    {
        List<string> taken = [];
        while (Messages.TryDequeue(out string message))
        {
            taken.Add(message);
        }

        return taken;
    }

    private static Result CreateInstance(Vk api, InstanceCreateInfo settings, out Instance instance)
    {
        fixed (byte* layer = "VK_LAYER_KHRONOS_validation\0"u8, debug = "VK_EXT_debug_utils\0"u8,
            features = "VK_EXT_validation_features\0"u8, create = "vkCreateDebugUtilsMessengerEXT\0"u8)
        {
            byte** names = stackalloc byte*[] { layer, debug, features };
            ValidationFeatureEnableEXT synchronization = ValidationFeatureEnableEXT.SynchronizationValidationExt;
            var checks = new ValidationFeaturesEXT
            {
                SType = StructureType.ValidationFeaturesExt,
                EnabledValidationFeatureCount = 1,
                PEnabledValidationFeatures = &synchronization,
            };
            InstanceCreateInfo validated =
                settings with
                {
                    PNext = &checks,
                    EnabledLayerCount = 1,
                    PpEnabledLayerNames = names,
                    EnabledExtensionCount = 2,
                    PpEnabledExtensionNames = names + 1,
                };
            if (api.CreateInstance(&validated, null, out instance) != Result.Success)
            {
                return api.CreateInstance(&settings, null, out instance);
            }

            var listener = new DebugUtilsMessengerCreateInfoEXT
            {
                SType = StructureType.DebugUtilsMessengerCreateInfoExt,
                MessageSeverity =
                    DebugUtilsMessageSeverityFlagsEXT.WarningBitExt | DebugUtilsMessageSeverityFlagsEXT.ErrorBitExt,
                MessageType = DebugUtilsMessageTypeFlagsEXT.ValidationBitExt,
                PfnUserCallback = new PfnDebugUtilsMessengerCallbackEXT(&Receive),
            };
            nint getAddress = NativeLibrary.GetExport(
                NativeLibrary.Load(OperatingSystem.IsWindows() ? "vulkan-1.dll" : "libvulkan.so.1"),
                "vkGetInstanceProcAddr");
            nint createMessenger = ((delegate* unmanaged<Instance, byte*, nint>)getAddress)(instance, create);
            DebugUtilsMessengerEXT messenger;
            HasLayer =
                ((delegate* unmanaged<Instance, void*, void*, void*, Result>)createMessenger)(instance, &listener, null,
                &messenger) == Result.Success;
            return Result.Success;
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(System.Runtime.CompilerServices.CallConvCdecl)])]
    private static Silk.NET.Core.Bool32 Receive(
        DebugUtilsMessageSeverityFlagsEXT severity, DebugUtilsMessageTypeFlagsEXT type,
        DebugUtilsMessengerCallbackDataEXT* data, void* state)
    {
        Messages.Enqueue(Marshal.PtrToStringUTF8((nint)data->PMessage));
        return false;
    }
}
