global using MethodImplOptions = System.JitOptions;
using Options = System.Runtime.CompilerServices.MethodImplOptions;

namespace System;

/// <summary>Stands in for the enum, which lacks a member here. .NET Framework always optimises fully.</summary>
internal static class JitOptions
{
    public const Options AggressiveInlining = Options.AggressiveInlining, NoInlining = Options.NoInlining;
    public const Options AggressiveOptimization = 0;
}
