namespace Ccl.Core.Runtime;

/// <summary>Serves one call at a time, and keeps all its working memory in one set.</summary>
internal interface IScratch
{
    BufferSet Buffers { get; }
}
