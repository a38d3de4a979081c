using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace ShaderBuild;

/// <summary>
/// Rewrites a shader as HLSL with ComputeSharp's meaning: thread ids are unsigned, and threads past the dispatch size
/// do nothing. A counting shader gets one more buffer, which receives its global atomics and the most turns of any
/// <c>while</c> loop.
/// </summary>
internal sealed class HlslWriter(Shader shader, bool isCounting)
{
    private static readonly Dictionary<string, string> Intrinsics = new()
    {
        ["Hlsl.Min"] = "min",
        ["Hlsl.Max"] = "max",
        ["Hlsl.CountBits"] = "countbits",
        ["Hlsl.FirstBitLow"] = "firstbitlow",
        ["Hlsl.FirstBitHigh"] = "firstbithigh",
        ["Hlsl.InterlockedAdd"] = "InterlockedAdd",
        ["Hlsl.InterlockedMin"] = "InterlockedMin",
        ["Hlsl.InterlockedMax"] = "InterlockedMax",
        ["Hlsl.InterlockedOr"] = "InterlockedOr",
        ["Hlsl.InterlockedCompareExchange"] = "InterlockedCompareExchange",
        ["Hlsl.GroupMemoryBarrierWithGroupSync"] = "GroupMemoryBarrierWithGroupSync",
        ["ThreadIds.X"] = "ThreadIds.x",
        ["ThreadIds.Y"] = "ThreadIds.y",
        ["GroupIds.X"] = "GroupIds.x",
        ["GroupIds.Y"] = "GroupIds.y",
        ["GroupIds.Index"] = "GroupIndex",
        ["GridIds.X"] = "GridIds.x",
        ["GridIds.Y"] = "GridIds.y",
    };

    private readonly List<MethodDeclarationSyntax> methods = [];

    public string Write()
    {
        methods.Add(shader.Syntax.Members.OfType<MethodDeclarationSyntax>()
            .SingleOrDefault(method => method.Identifier.Text == "Execute")
            ?? throw ShaderException.At(shader.Syntax, "has no Execute method"));
        string[] declarations = [.. Declarations()];
        string entry = Body(methods[0]);

        // Each body may add the methods that it calls.
        List<string> definitions = [];
        for (int i = 1; i < methods.Count; i++)
        {
            definitions.Add($"{Signature(methods[i])}\n{Body(methods[i])}");
        }

        return string.Join('\n', [
            .. declarations,
            .. methods.Skip(1).Select(method => $"{Signature(method)};"),
            .. definitions,
            $"[numthreads({shader.GroupSize.X}, {shader.GroupSize.Y}, 1)]",
            "void Execute(uint3 ThreadIds : SV_DispatchThreadID, uint3 GroupIds : SV_GroupThreadID, uint GroupIndex : "
                + "SV_GroupIndex, uint3 GridIds : SV_GroupID)",
            $"{{\nif (ThreadIds.x < limitX && ThreadIds.y < limitY && ThreadIds.z < limitZ)\n{entry}\n}}\n"]);
    }

    // The suffix keeps a name clear of HLSL's many keywords.
    private static string Name(SyntaxToken identifier) => $"{identifier.Text}_";

    private static string Name(MethodDeclarationSyntax method) =>
        $"{((TypeDeclarationSyntax)method.Parent!).Identifier}_{method.Identifier}";

    private static string Type(TypeSyntax type) => $"{type}" is "int" or "uint" or "bool" or "void"
        ? $"{type}"
        : throw ShaderException.At(type, "only int, uint and bool are supported");

    private static bool IsComplement(ExpressionSyntax term) => term switch
    {
        ParenthesizedExpressionSyntax inner => IsComplement(inner.Expression),
        CastExpressionSyntax cast => IsComplement(cast.Expression),
        _ => term.IsKind(SyntaxKind.BitwiseNotExpression),
    };

    private static string Signature(MethodDeclarationSyntax method) =>
        $"{Type(method.ReturnType)} {Name(method)}({List(method.ParameterList.Parameters.Select(Parameter))})";

    private static string Parameter(ParameterSyntax parameter) => parameter is { Modifiers: [], Default: null }
        ? $"{Type(parameter.Type!)} {Name(parameter.Identifier)}"
        : throw ShaderException.At(parameter, "only plain parameters are supported");

    private static string List(IEnumerable<string> items) => string.Join(", ", items);

    private IEnumerable<string> Declarations()
    {
        yield return "[[vk::push_constant]] cbuffer Constants { uint limitX; uint limitY; uint limitZ; "
            + $"{string.Concat(shader.Constants.Select(name => $"int {name}_; "))}}};";
        HashSet<string> coherent = [];
        foreach (MemberDeclarationSyntax member in shader.Syntax.Members.Where(
            member => member is not MethodDeclarationSyntax && !member.Modifiers.Any(SyntaxKind.ConstKeyword)))
        {
            VariableDeclarationSyntax? field = (member as FieldDeclarationSyntax)?.Declaration;
            if (field is { Type: ArrayTypeSyntax array, Variables: [var variable] }
                && shader.Arguments(member, "GroupShared") is [int length])
            {
                yield return $"groupshared {Type(array.ElementType)} {Name(variable.Identifier)}[{length}];";
            }
            else if (field is not { Variables: [var buffer] } || shader.Arguments(member, "GloballyCoherent") is null
                || $"{buffer.Initializer?.Value}" != buffer.Identifier.Text || !coherent.Add(buffer.Identifier.Text))
            {
                throw ShaderException.At(
                    member,
                    "a field must be a constant, [GroupShared(length)], "
                        + "or [GloballyCoherent] and named as its parameter");
            }
        }

        // glslang gives all the buffers one block type, and the first that is used decides whether it is coherent.
        foreach ((int slot, string name) in shader.Buffers.Concat(isCounting ? ["tally_"] : []).Index())
        {
            string sharing = coherent.Count > 0 ? "globallycoherent " : "";
            yield return $"[[vk::binding({slot})]] {sharing}RWStructuredBuffer<int> {name}_;";
        }
    }

    private string Body(MethodDeclarationSyntax method)
    {
        IEnumerable<string> outVariables = method.DescendantNodes().OfType<DeclarationExpressionSyntax>()
            .Select(declared => $"{Type(declared.Type)} {Expression(declared)};\n");
        string statements = method.ExpressionBody is { } arrow
            ? $"{(Type(method.ReturnType) == "void" ? "" : "return ")}{Expression(arrow.Expression)};"
            : Statement(method.Body!);
        return $"{{\n{string.Concat(outVariables)}{statements}\n}}";
    }

    private string Statement(StatementSyntax statement) => statement switch
    {
        BlockSyntax block => $"{{\n{string.Join('\n', block.Statements.Select(Statement))}\n}}",
        LocalDeclarationStatementSyntax { Modifiers: [] } local => $"{Variables(local.Declaration)};",
        ExpressionStatementSyntax step when isCounting && IsGlobalAtomic(step.Expression) =>
            $"InterlockedAdd(tally__[0], 1); {Expression(step.Expression)};",
        ExpressionStatementSyntax step => $"{Expression(step.Expression)};",
        ReturnStatementSyntax { Expression: { } value } => $"return {Expression(value)};",
        IfStatementSyntax test =>
            $"if ({Expression(test.Condition)})\n{Statement(test.Statement)}"
                + (test.Else is { } other ? $"\nelse {Statement(other.Statement)}" : ""),
        WhileStatementSyntax loop when isCounting =>
            $"{{ int turns = 0; while ({Expression(loop.Condition)}) {{ turns++; "
                + $"{Statement(loop.Statement)} }} InterlockedMax(tally__[1], turns); }}",
        WhileStatementSyntax loop => $"while ({Expression(loop.Condition)})\n{Statement(loop.Statement)}",
        ForStatementSyntax { Declaration: { } start, Condition: { } test, Incrementors: [var step] } loop =>
            $"for ({Variables(start)}; {Expression(test)}; {Expression(step)})\n{Statement(loop.Statement)}",
        _ => throw ShaderException.At(statement, "unsupported statement"),
    };

    private bool IsGlobalAtomic(ExpressionSyntax expression) =>
        expression is InvocationExpressionSyntax call
        && call.ArgumentList.Arguments is [{ Expression: ElementAccessExpressionSyntax target }, ..]
        && $"{call.Expression}".StartsWith("Hlsl.Interlocked", StringComparison.Ordinal)
        && shader.Buffers.Contains($"{target.Expression}");

    private string Variables(VariableDeclarationSyntax declaration) =>
        declaration.Variables is [{ Initializer: { } start } variable]
        ? $"{Type(declaration.Type)} {Name(variable.Identifier)} = {Expression(start.Value)}"
        : throw ShaderException.At(declaration, "declare one variable, with its value");

    private string Expression(ExpressionSyntax expression) => expression switch
    {
        LiteralExpressionSyntax { Token.Value: int or bool } literal => literal.Token.ValueText,
        LiteralExpressionSyntax { Token.Value: uint } literal => $"{literal.Token.ValueText}u",
        IdentifierNameSyntax or MemberAccessExpressionSyntax => Reference(expression),
        ParenthesizedExpressionSyntax inner => $"({Expression(inner.Expression)})",
        CastExpressionSyntax cast => $"({Type(cast.Type)})({Expression(cast.Expression)})",
        PrefixUnaryExpressionSyntax { OperatorToken.Text: "-" or "~" or "!" } unary =>
            $"{unary.OperatorToken}{Expression(unary.Operand)}",
        PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } unary =>
            $"{Expression(unary.Operand)}{unary.OperatorToken}",
        BinaryExpressionSyntax { OperatorToken.Text: "+" or "-" } sum
            when IsComplement(sum.Left) || IsComplement(sum.Right) =>
            throw ShaderException.At(sum, "DXC turns ~a + c into a subtraction that vkd3d-proton gets backwards"),
        BinaryExpressionSyntax { OperatorToken.Text: not (">>>" or "??" or "is" or "as") } binary =>
            $"{Expression(binary.Left)} {binary.OperatorToken} {Expression(binary.Right)}",
        AssignmentExpressionSyntax { OperatorToken.Text: not (">>>=" or "??=") } assignment =>
            $"{Expression(assignment.Left)} {assignment.OperatorToken} {Expression(assignment.Right)}",
        ConditionalExpressionSyntax choice =>
            $"{Expression(choice.Condition)} ? {Expression(choice.WhenTrue)} : {Expression(choice.WhenFalse)}",
        ElementAccessExpressionSyntax { ArgumentList.Arguments: [var index] } element =>
            $"{Expression(element.Expression)}[{Expression(index.Expression)}]",
        InvocationExpressionSyntax call when call.ArgumentList.Arguments.All(argument => argument.NameColon is null) =>
            $"{Expression(call.Expression)}"
                + $"({List(call.ArgumentList.Arguments.Select(argument => Expression(argument.Expression)))})",
        DeclarationExpressionSyntax { Designation: SingleVariableDesignationSyntax variable } =>
            Name(variable.Identifier),
        _ => throw ShaderException.At(expression, "unsupported expression"),
    };

    private string Reference(ExpressionSyntax name)
    {
        if (Intrinsics.TryGetValue($"{name}", out string? intrinsic))
        {
            return intrinsic;
        }

        SymbolInfo found = shader.Model(name).GetSymbolInfo(name);
        switch (found.Symbol ?? (found.CandidateSymbols is [var only] ? only : null))
        {
            // ComputeSharp makes each constant an untyped macro, so only an int keeps its type.
            case IFieldSymbol { ConstantValue: int value }:
                return $"({value.ToString(CultureInfo.InvariantCulture)})";
            case IMethodSymbol { DeclaringSyntaxReferences: [var source] }
                when source.GetSyntax() is MethodDeclarationSyntax method:
                if (!methods.Contains(method))
                {
                    methods.Add(method);
                }

                return Name(method);
            case ILocalSymbol or IParameterSymbol or IFieldSymbol { IsConst: false }
                when name is IdentifierNameSyntax variable:
                return Name(variable.Identifier);
            default:
                throw ShaderException.At(name, "unknown or unsupported name");
        }
    }
}
