using System.Runtime.InteropServices;
using Ccl.Core.Labeling.Gpu.Vulkan;
using Ccl.Core.Pipeline.Devices;
using Ccl.OpenCv.Benchmarks.Probes;
using Ccl.OpenCv.Tests.Support;
using Silk.NET.Core.Contexts;
using Silk.NET.Vulkan;
using Device = Silk.NET.Vulkan.Device;

namespace Ccl.OpenCv.Tests.Gpu.Vulkan;

/// <summary>
/// The machine's Vulkan driver, with some of its functions watched, or made to answer as another driver would.
/// </summary>
internal sealed unsafe class AlteredDriver
{
    private const string PortabilitySubset = "VK_KHR_portability_subset";

    private static readonly Lazy<VulkanInstance> Real = new(() => VulkanInstance.Load(create: null, loaderNames: null));

    // The callbacks that a live device may still call.
    private static readonly List<Delegate> Kept = [];

    private readonly Vk real;

    public AlteredDriver()
    {
        ValidatedVulkan.Require();
        real = Real.Value.Api;
    }

    private delegate void GetProperties(PhysicalDevice adapter, PhysicalDeviceProperties2* properties);

    private delegate Result ListExtensions(
        PhysicalDevice adapter, byte* layer, uint* count, ExtensionProperties* extensions);

    private delegate Result CreateDevice(
        PhysicalDevice adapter, DeviceCreateInfo* settings, AllocationCallbacks* allocator, Device* device);

    private delegate Result Allocate(
        Device device, MemoryAllocateInfo* request, AllocationCallbacks* allocator, DeviceMemory* memory);

    private delegate Result Submit(Queue queue, uint count, SubmitInfo* submissions, Fence fence);

    public ulong? MaxAllocationBytes { get; init; }

    public bool IsPortabilitySubset { get; init; }

    public bool LosesNextSubmission { get; set; }

    public List<string> EnabledExtensions { get; } = [];

    public ulong LargestAllocation { get; private set; }

    public bool IsRobust { get; private set; }

    public int Devices { get; private set; }

    public int Submissions { get; private set; }

    public CclDevice FirstDevice()
    {
        var api =
            new Vk(
                new LamdaNativeContext(
                    name => Replacement(name) is { } callback ? Keep(callback) : real.Context.GetProcAddress(name)));
        return DeviceSearch.Of(
            Core.Contract.CclBackend.Vulkan, VulkanAdapters.List(api, Real.Value.Handle)).Devices[0].Outer;
    }

    private static nint Keep(Delegate callback)
    {
        Kept.Add(callback);
        return Marshal.GetFunctionPointerForDelegate(callback);
    }

    private Delegate Replacement(string function) => function switch
    {
        "vkGetPhysicalDeviceProperties2" => new GetProperties(OnGetProperties),
        "vkEnumerateDeviceExtensionProperties" => new ListExtensions(OnListExtensions),
        "vkCreateDevice" => new CreateDevice(OnCreateDevice),
        "vkAllocateMemory" => new Allocate(OnAllocate),
        "vkQueueSubmit" => new Submit(OnSubmit),
        _ => null,
    };

    private void OnGetProperties(PhysicalDevice adapter, PhysicalDeviceProperties2* properties)
    {
        real.GetPhysicalDeviceProperties2(adapter, properties);
        for (var link = (BaseOutStructure*)properties; link != null; link = link->PNext)
        {
            if (link->SType == StructureType.PhysicalDeviceMaintenance3Properties && MaxAllocationBytes is { } bytes)
            {
                ((PhysicalDeviceMaintenance3Properties*)link)->MaxMemoryAllocationSize = bytes;
            }
        }
    }

    private Result OnListExtensions(PhysicalDevice adapter, byte* layer, uint* count, ExtensionProperties* extensions)
    {
        if (!IsPortabilitySubset)
        {
            return real.EnumerateDeviceExtensionProperties(adapter, layer, count, extensions);
        }

        *count = 1;
        if (extensions != null)
        {
            System.Text.Encoding.ASCII.GetBytes(
                PortabilitySubset + '\0', new Span<byte>(extensions->ExtensionName, (int)Vk.MaxExtensionNameSize));
        }

        return Result.Success;
    }

    private Result OnCreateDevice(
        PhysicalDevice adapter, DeviceCreateInfo* settings, AllocationCallbacks* allocator, Device* device)
    {
        Devices++;
        IsRobust = settings->PEnabledFeatures != null && settings->PEnabledFeatures->RobustBufferAccess;
        for (int i = 0; i < settings->EnabledExtensionCount; i++)
        {
            EnabledExtensions.Add(Marshal.PtrToStringUTF8((nint)settings->PpEnabledExtensionNames[i]));
        }

        DeviceCreateInfo plain = *settings with { EnabledExtensionCount = 0 };
        return real.CreateDevice(adapter, IsPortabilitySubset ? &plain : settings, allocator, device);
    }

    private Result OnAllocate(
        Device device, MemoryAllocateInfo* request, AllocationCallbacks* allocator, DeviceMemory* memory)
    {
        LargestAllocation = Math.Max(LargestAllocation, request->AllocationSize);
        return real.AllocateMemory(device, request, allocator, memory);
    }

    private Result OnSubmit(Queue queue, uint count, SubmitInfo* submissions, Fence fence)
    {
        if (LosesNextSubmission)
        {
            LosesNextSubmission = false;
            return Result.ErrorDeviceLost;
        }

        Submissions++;
        return real.QueueSubmit(queue, count, submissions, fence);
    }
}
