namespace Ccl.Core.Runtime;

/// <summary>Hears of each loop that several threads would have shared, which its caller then runs alone.</summary>
internal interface ILoopObserver
{
    void LoopStarts(int threads);

    void ItemEnds();
}
