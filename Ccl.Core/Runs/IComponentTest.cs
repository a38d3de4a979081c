namespace Ccl.Core.Runs;

/// <summary>What <see cref="ComponentTable.Filter"/> asks of every entry, kept or not.</summary>
internal unsafe interface IComponentTest
{
    /// <summary>All ones to drop the entry, and zero to leave it.</summary>
    int Fails(ComponentSums* sums, int index);
}
