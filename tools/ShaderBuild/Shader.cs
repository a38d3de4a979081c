using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ShaderBuild;

/// <summary>A ComputeSharp shader as declared: its group size, buffers and constants.</summary>
internal sealed class Shader
{
    private const string BufferType = "ReadWriteBuffer<int>";

    private readonly Compilation compilation;

    private Shader(Compilation compilation, StructDeclarationSyntax syntax)
    {
        (this.compilation, Syntax) = (compilation, syntax);
        ParameterSyntax[] parameters = [.. syntax.ParameterList?.Parameters ?? []];
        Buffers = [.. parameters.TakeWhile(parameter => $"{parameter.Type}" == BufferType)
            .Select(parameter => parameter.Identifier.Text)];
        Constants = [.. parameters.Skip(Buffers.Count).Select(parameter => $"{parameter.Type}" == "int"
            ? parameter.Identifier.Text
            : throw ShaderException.At(parameter, $"parameters must be {BufferType}, then int"))];
        GroupSize = Arguments(syntax, "ThreadGroupSize") is [int x, int y, 1]
            ? (x, y)
            : throw ShaderException.At(syntax, "needs [ThreadGroupSize(x, y, 1)]");
    }

    public StructDeclarationSyntax Syntax { get; }

    public string Name => Syntax.Identifier.Text;

    public string FullName => $"{Model(Syntax).GetDeclaredSymbol(Syntax)}";

    public IReadOnlyList<string> Buffers { get; }

    public IReadOnlyList<string> Constants { get; }

    public (int X, int Y) GroupSize { get; }

    /// <summary>
    /// ComputeSharp is not referenced: names from it stay unresolved, and the translator knows them by their spelling.
    /// </summary>
    public static IReadOnlyList<Shader> Read(IEnumerable<(string Path, string Text)> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        if (trees.SelectMany(tree => tree.GetDiagnostics()).FirstOrDefault() is { } error)
        {
            throw new ShaderException($"{error}");
        }

        var compilation = CSharpCompilation.Create(
            "Shaders", trees, [MetadataReference.CreateFromFile(typeof(int).Assembly.Location)]);
        return [.. trees.SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<StructDeclarationSyntax>())
            .Where(type => $"{type.BaseList?.Types}" == "IComputeShader")
            .Select(type => new Shader(compilation, type))];
    }

    public SemanticModel Model(SyntaxNode node) => compilation.GetSemanticModel(node.SyntaxTree);

    /// <summary>The arguments of an attribute, or null if the member lacks it.</summary>
    public int[]? Arguments(MemberDeclarationSyntax member, string attribute) =>
        member.AttributeLists.SelectMany(list => list.Attributes)
            .FirstOrDefault(found => $"{found.Name}" == attribute) is { } match
            ? [.. (match.ArgumentList?.Arguments ?? [])
                .Select(argument => Model(argument).GetConstantValue(argument.Expression)
                .Value as int? ?? throw ShaderException.At(argument, "not a constant int"))]
            : null;
}
