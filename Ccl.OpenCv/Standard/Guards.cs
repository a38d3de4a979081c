using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace System;

/// <summary>The argument checks of .NET 8, which .NET Standard 2.0 lacks, throwing what those throw.</summary>
internal static class Guards
{
    extension(ArgumentNullException)
    {
        public static void ThrowIfNull(
            [NotNull] object? argument, [CallerArgumentExpression(nameof(argument))] string? name = null) =>
            _ = argument ?? throw new ArgumentNullException(name);
    }

    extension(ObjectDisposedException)
    {
        public static void ThrowIf([DoesNotReturnIf(true)] bool isDisposed, object owner)
        {
            if (isDisposed)
            {
                throw new ObjectDisposedException((owner as Type ?? owner.GetType()).FullName);
            }
        }
    }

    extension(ArgumentOutOfRangeException)
    {
        public static void ThrowIfNegative(long value, [CallerArgumentExpression(nameof(value))] string? name = null)
        {
            if (value < 0)
            {
                throw OutOfRange(name, value, "a non-negative value");
            }
        }

        public static void ThrowIfNegativeOrZero(
            long value, [CallerArgumentExpression(nameof(value))] string? name = null)
        {
            if (value <= 0)
            {
                throw OutOfRange(name, value, "a non-negative and non-zero value");
            }
        }

        public static void ThrowIfLessThan(
            long value, long other, [CallerArgumentExpression(nameof(value))] string? name = null)
        {
            if (value < other)
            {
                throw OutOfRange(name, value, $"greater than or equal to '{other}'");
            }
        }

        public static void ThrowIfGreaterThan(
            long value, long other, [CallerArgumentExpression(nameof(value))] string? name = null)
        {
            if (value > other)
            {
                throw OutOfRange(name, value, $"less than or equal to '{other}'");
            }
        }
    }

    private static ArgumentOutOfRangeException OutOfRange(string? name, long value, string rule) =>
        new(name, value, $"{name} ('{value}') must be {rule}.");
}
