namespace Ccl.Core.Runtime;

/// <summary>The body of a parallel loop: a small struct that holds the loop's arguments.</summary>
internal interface IParallelBody
{
    void Run(int index);
}
