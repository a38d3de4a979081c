namespace Ccl.Files.Tables;

/// <summary>A column's heading, and how to get its cell from one component.</summary>
internal readonly record struct Column<T>(string Name, Func<T, object> Read);
