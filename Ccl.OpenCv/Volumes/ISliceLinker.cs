using Ccl.OpenCv.Model;

namespace Ccl.OpenCv.Volumes;

/// <summary>Joins the runs in a slab's window to those that they touch in the rows before them.</summary>
/// <remarks><code>
///          slice behind   this slice       Seen along the rows, so that each letter is a whole row. X is joined to the four
/// y - 1         P             Q            rows before it. Any two of those that touch have been joined already, or will be,
/// y             S             X            so a contact is skipped where a nearer row makes a bridge.
/// y + 1         T
/// </code></remarks>
internal unsafe interface ISliceLinker
{
    /// <param name="slab">Its windows hold the rows.</param>
    /// <param name="z">This slice.</param>
    /// <param name="above">Whether to join X to Q, for which its runs must still be alone.</param>
    /// <param name="behind">Whether to join X to P, S and T.</param>
    /// <param name="parents">The forest in which the windows number their runs.</param>
    /// <param name="request">The call.</param>
    static abstract void Join(Slab slab, int z, bool above, bool behind, int* parents, in LabelRequest request);
}
