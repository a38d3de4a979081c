using System.Reflection;

namespace Ccl.OpenCv.Benchmarks;

/// <summary>Makes a static method that takes <see cref="Settings"/> a command of the benchmark.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class SuiteAttribute(string name, string description) : Attribute
{
    public static IEnumerable<(SuiteAttribute Suite, Action<Settings> Run)> All =>
        from type in typeof(SuiteAttribute).Assembly.GetTypes()
        from method in type.GetMethods(BindingFlags.Static | BindingFlags.Public)
        from suite in method.GetCustomAttributes<SuiteAttribute>()
        orderby suite.Name
        select (suite, method.CreateDelegate<Action<Settings>>());

    public string Name => name;

    public string Description => description;
}
