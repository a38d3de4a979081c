namespace Ccl.Core.Contract;

/// <summary>How many columns and rows may lie between two pixels that belong together.</summary>
internal readonly record struct JoinGap(int Columns, int Rows);
