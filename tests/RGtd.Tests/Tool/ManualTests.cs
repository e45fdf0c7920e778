using System.Text.RegularExpressions;

namespace RGtd.Tests;

/// <summary>Holds the README and the manual to the product. Their Python is run by tests/python.</summary>
[TestClass]
public sealed partial class ManualTests
{
    public static IEnumerable<string> Pages => ManualPage.Names;

    public static IEnumerable<string> PagesWithExamples =>
        Pages.Where(page => ManualPage.Named(page).Examples.Length > 0);

    [TestMethod]
    [DynamicData(nameof(PagesWithExamples))]
    public void TheExamplesRunAndPrintWhatThePageSays(string page) =>
        ManualPage.Named(page).Run(ManualPage.Root, mustPrintItsOutputs: _ => true);

    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void LinksWithinTheManualLeadSomewhere(string page)
    {
        string path = Path.Combine(ManualPage.Root, page);
        foreach (Match link in Link().Matches(File.ReadAllText(path)))
        {
            Group file = link.Groups["file"];
            Group anchor = link.Groups["anchor"];
            string target = file.Success ? Path.Combine(Path.GetDirectoryName(path)!, file.Value) : path;
            Assert.IsTrue(Path.Exists(target), link.Value);
            Assert.IsTrue(!anchor.Success || Anchors(target).Contains(anchor.Value), link.Value);
        }
    }

    private static IEnumerable<string> Anchors(string path) =>
        from line in File.ReadLines(path)
        where line.StartsWith('#')
        let title = line.TrimStart('#', ' ').Replace(' ', '-')
        select string.Concat(title.Where(c => c == '-' || char.IsLetterOrDigit(c)).Select(char.ToLowerInvariant));

    [GeneratedRegex(@"\]\((?<file>[^)#:]+)?(?:#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();
}
