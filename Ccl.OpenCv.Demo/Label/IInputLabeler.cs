namespace Ccl.OpenCv.Demo.Label;

/// <summary>
/// Labels one input after another: it reports on each, writes its pictures, and adds its rows to the table.
/// </summary>
internal interface IInputLabeler : IDisposable
{
    void Label(string path, LabelInput input, OutputNames outputs);
}
