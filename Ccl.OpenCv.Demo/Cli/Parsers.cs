using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Ccl.OpenCv.Demo.Cli;

/// <summary>Options and arguments that answer a bad value with what a good one is.</summary>
internal static partial class Parsers
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> FileOption(string name, string description, string? alsoTakes = null) => new(name)
    {
        Description = description,
        HelpName = "FILE",
        CustomParser = result =>
            result.Tokens[0].Value is { Length: > 0 } path && (path == alsoTakes || !IsOptionLike(path))
                ? path
                : Refuse<string>(result, name, "a file name"),
    };

    /// <summary>With a value for <paramref name="alone"/>, the number may be left out.</summary>
    public static Option<T?> NumberOption<T>(
        string name, string unit, string description, T least, T most, T? alone = null)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = unit,
            Arity = alone is null ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
            CustomParser = result => result.Tokens switch
            {
                [] or [{ Value: "" }] when alone is not null => alone,
                [var token, ..] when Parse<T>(token.Value) is { } number && number >= least && number <= most => number,
                _ when most is double.MaxValue =>
                    Refuse<T?>(result, name, least is double.MinValue ? "a number" : $"a number of {least} or more"),
                _ => Refuse<T?>(result, name, $"a number from {least} to {most}"),
            },
        };

    /// <summary>
    /// An option whose number is left out would take the file after it for one. This puts an empty word between them.
    /// </summary>
    public static string[] PartFilesFromOptions(string[] args, Command command)
    {
        bool MayStandAlone(string word) =>
            command.Options.Any(option => option.Name == word && option.Arity.Equals(ArgumentArity.ZeroOrOne));
        bool IsFile(string word) => Parse<double>(word) is null
            && (Path.Exists(word) || (Path.GetExtension(word) is [_, var first, ..] && char.IsLetter(first)));
        return
        [
            .. args.SelectMany(IEnumerable<string> (word, index) =>
                index > 0 && MayStandAlone(args[index - 1]) && IsFile(word) ? ["", word] : [word]),
        ];
    }

    /// <summary>Columns and rows, as 12x0. One number is both.</summary>
    public static Option<Size?> GapOption(string name, string description) => FormOption<Size?>(
        name, "WxH", description, "columns and rows, such as 12x0", text =>
            text.Split('x', 'X').Select(Parse<int>).ToArray() switch
            {
                [>= 0 and var side] => new Size(side, side),
                [>= 0 and var width, >= 0 and var height] => new Size(width, height),
                _ => null,
            });

    /// <summary>A pixel's value, kept as text because its type depends on the file.</summary>
    public static Option<string> ValueOption(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "VALUE",
        CustomParser = result => IsPixelValue(result.Tokens[0].Value)
            ? result.Tokens[0].Value
            : Refuse<string>(result, name, "a number, #RRGGBB or none"),
    };

    /// <summary>
    /// An option of a form of its own. <paramref name="parse"/> gives null for what is not of that form.
    /// </summary>
    public static Option<T?> FormOption<T>(string name, string form, string description, string expected,
        Func<string, T?> parse) => new(name)
        {
            Description = description,
            HelpName = form,
            CustomParser = result => parse(result.Tokens[0].Value) ?? Refuse<T>(result, name, expected),
        };

    /// <summary>Any of an enumeration's flags, with commas between them.</summary>
    public static Option<T> ListOption<T>(string name, string description)
        where T : struct, Enum
    {
        string[] words = [.. Enum.GetNames<T>().Skip(1).Select(word => word.ToLowerInvariant())];
        return new Option<T>(name)
        {
            Description = description,
            HelpName = string.Join(',', words),
            CustomParser = result => result.Tokens[0].Value.ToLowerInvariant().Split(',').All(words.Contains)
                ? Enum.Parse<T>(result.Tokens[0].Value, ignoreCase: true)
                : Refuse<T>(result, name, $"any of {string.Join(',', words)}"),
        };
    }

    public static Option<T> ChoiceOption<T>(string name, string description, params (string Word, T Value)[] choices)
    {
        Dictionary<string, T> values = choices.ToDictionary(StringComparer.OrdinalIgnoreCase);
        return new Option<T>(name)
        {
            Description = description,
            HelpName = string.Join('|', values.Keys),
            CustomParser = result => values.TryGetValue(result.Tokens[0].Value, out T? value)
                ? value
                : Refuse<T>(result, name, $"one of {string.Join(", ", values.Keys)}"),
        };
    }

    public static Option<CclBackend> BackendOption() => ChoiceOption(
        "--backend",
        "Where to label. By default, what CCL_BACKEND names, else a hardware GPU, else the CPU. "
            + "fastest times them on your frames.",
        ("auto", CclBackend.Auto),
        ("fastest", CclBackend.Fastest),
        ("directx", CclBackend.DirectX),
        ("vulkan", CclBackend.Vulkan),
        ("cpu", CclBackend.Cpu));

    /// <summary>The parser would take a misspelt option for a file name.</summary>
    public static Argument<T> InputArgument<T>(string name, string description, ArgumentArity arity)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        argument.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => IsOptionLike(token.Value)) is { } unknown)
            {
                result.AddError($"There is no option {unknown.Value}.");
            }
        });
        return argument;
    }

    private static T? Parse<T>(string text)
        where T : struct, INumber<T> =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T number) ? number : null;

    private static bool IsPixelValue(string text) => PixelValueWord().IsMatch(text)
        || (text.Split(' ') is { Length: 1 or 3 } parts
            && parts.All(part => double.TryParse(part, CultureInfo.InvariantCulture, out _)));

    [GeneratedRegex("^(none|#[0-9A-F]{6})$", RegexOptions.IgnoreCase)]
    private static partial Regex PixelValueWord();

    private static bool IsOptionLike(string word) =>
        word.StartsWith('-') && !Path.HasExtension(word) && !File.Exists(word);

    private static T? Refuse<T>(ArgumentResult result, string option, string expected)
    {
        result.AddError($"{option} takes {expected}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}
