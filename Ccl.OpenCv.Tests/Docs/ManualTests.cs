using System.Text.RegularExpressions;
using Ccl.OpenCv.Tests.Support;

namespace Ccl.OpenCv.Tests.Docs;

public sealed partial class ManualTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Append(Path.Combine(Repository.Root, "README.md"));

    [Test]
    public void EverySampleIsATest()
    {
        string[] files = Directory.GetFiles(Path.Combine(Repository.Root, "Ccl.OpenCv.Tests", "Docs"), "*Samples.cs");
        string samples = Squeeze(string.Concat(files.Select(File.ReadAllText)));
        string[] blocks =
            [
                .. Pages.SelectMany(page => CodeBlock().Matches(File.ReadAllText(page)))
                    .Select(match => Squeeze(match.Groups[1].Value)),
            ];
        Assert.That(blocks, Is.Not.Empty);
        Assert.That(blocks.Where(block => !samples.Contains(block, StringComparison.Ordinal)), Is.Empty);
    }

    [Test]
    public void EveryLinkLeadsToAFile()
    {
        string[] targets = [.. Pages.SelectMany(page =>
            LocalLink().Matches(File.ReadAllText(page))
                .Select(match => Path.Combine(Path.GetDirectoryName(page), match.Groups[1].Value)))];
        Assert.That(targets, Is.Not.Empty.And.All.Exist);
    }

    private static string Squeeze(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\(([^):#]+)[#)]")]
    private static partial Regex LocalLink();
}
