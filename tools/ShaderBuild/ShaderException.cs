using Microsoft.CodeAnalysis;

namespace ShaderBuild;

internal sealed class ShaderException(string message) : Exception(message)
{
    public static ShaderException At(SyntaxNode node, string problem)
    {
        FileLinePositionSpan place = node.GetLocation().GetLineSpan();
        return new ShaderException(
            $"{place.Path}({place.StartLinePosition.Line + 1}): {problem}: {node.ToString().Split('\n')[0].Trim()}");
    }
}
