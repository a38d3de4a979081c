using Ccl.OpenCv.Mats;
using Ccl.OpenCv.Results;

namespace Ccl.OpenCv.Tests.Support;

// The tests of the packages have their own of this part, since they see only the public API.
public abstract partial class TargetFixture
{
    protected int LabelInto(
        InputArray image, OutputArray labels, OutputArray stats, OutputArray centroids, LabelOptions order,
        MatType? type = null)
    {
        var outputs = new OutputArraySink(Checked(labels), Checked(stats), Checked(centroids));
        LabelOutcome outcome = Labeler.LabelInto(image, outputs, order.Connectivity, type, order.Algorithm);
        Assert.That(outcome.Device, Is.SameAs(Target.Device), outcome.FallbackReason);
        return outcome.Count;

        static Output Checked(OutputArray output) =>
            output is null ? default : ArrayProxies.CheckOutput(output, "output");
    }
}
