using System.Diagnostics;
using System.Reflection;

namespace Ccl.OpenCv.Tests;

public sealed class NativeEngineTests
{
    [Test]
    public void TheEngineIsNativeAndHasAGpuBackEnd()
    {
        CclBackend gpu = OperatingSystem.IsWindows() ? CclBackend.DirectX : CclBackend.Vulkan;
        Assert.That(CclDevice.All.Select(device => device.Backend), Does.Contain(gpu).And.Contain(CclBackend.Cpu));
        Assert.That(
            Process.GetCurrentProcess().Modules.Cast<ProcessModule>().Select(module => module.ModuleName),
            Has.Some.Contains("CclEngine"));
        Assert.That(
            typeof(GpuCv2).Assembly.GetReferencedAssemblies().Select(name => name.Name), Has.None.EqualTo("Ccl.Core"));
    }

    /// <summary>The binding has its own <see cref="Int128"/> for .NET Standard.</summary>
    [Test]
    public void WideIntegersMultiplyAndRoundAsThoseOfDotNet()
    {
        Type own = typeof(GpuCv2).Assembly.GetType("System.Int128", throwOnError: true);
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            Int128 left = Next(), right = Next(), tie = ((Int128)((1L << 53) + (i % 4)) << (i % 70)) + (i % 3) - 1;
            Assert.That(FromOwn(Call("op_Multiply", left, right)), Is.EqualTo(left * right));
            Assert.That(FromOwn(Call("op_Subtraction", left, right)), Is.EqualTo(left - right));
            Assert.That((Call("op_Explicit", left), Call("op_Explicit", tie)), Is.EqualTo(((double)left, (double)tie)));
        }

        Int128 Next() => new Int128((ulong)random.NextInt64() << 1, (ulong)random.NextInt64() * 3) >> random.Next(128);

        object Call(string name, params Int128[] values) => own.GetMethod(name).Invoke(
            null, [.. values.Select(value => Activator.CreateInstance(own, (ulong)(value >>> 64), (ulong)value))]);
    }

    internal static Int128 FromOwn(object own) => new((ulong)own.Field("high"), (ulong)own.Field("low"));
}

/// <summary>The raw moments are not public in .NET Standard, but the oracle compares them.</summary>
internal static class RawMoments
{
    extension(ComponentShape shape)
    {
        public Int128 M20 => Read(shape, "XX");

        public Int128 M11 => Read(shape, "XY");

        public Int128 M02 => Read(shape, "YY");
    }

    public static object Field(this object owner, string name) =>
        owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .GetValue(owner);

    private static Int128 Read(ComponentShape shape, string name) =>
        NativeEngineTests.FromOwn(shape.Field("sums").Field(name));
}
