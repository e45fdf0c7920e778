namespace RGtd.Tests;

/// <summary>
/// Runs the examples of 1.2's README and manual, on its samples. A program must print what it did. A command must end
/// as it did, since its text is for people, and <see cref="CommandLockTests"/> holds its numbers.
/// </summary>
[TestClass]
public sealed class ManualLockTests
{
    private static readonly string Root = Sample.Path("release-1.2/manual");

    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Root, "*.md").Select(path => Path.GetFileName(path)).Order();

    [TestMethod]
    [DynamicData(nameof(Pages))]
    public void AReleasedExampleRunsHereUnlessTodaysManualRunsIt(string name)
    {
        string text = File.ReadAllText(Path.Combine(Root, name));
        foreach ((string old, string upgraded) in Upgrade.Of($"1.2/{name}").Replace)
        {
            Assert.Contains(old, text);
            text = text.Replace(old, upgraded, StringComparison.Ordinal);
        }

        var page = new ManualPage(text);
        Example[] todays = [.. ManualPage.Names.SelectMany(each => ManualPage.Named(each).Examples)];
        bool IsRunToday(Example example) =>
            todays.Any(other => Covers(other, example)) && ChangedSamples().All(path => !example.Code.Contains(path));

        if (!page.Examples.All(IsRunToday))
        {
            page.Run(Root, mustPrintItsOutputs: example => example.IsProgram);
        }
    }

    private static bool Covers(Example today, Example released) =>
        today.Code == released.Code
        && today.ShowsAnError == released.ShowsAnError
        && (!released.IsProgram || released.Outputs.All(today.Outputs.Contains));

    private static IEnumerable<string> ChangedSamples() =>
        from file in Directory.GetFiles(Path.Combine(Root, "samples"), "*", SearchOption.AllDirectories)
        let name = Path.GetRelativePath(Root, file)
        let today = Path.Combine(ManualPage.Root, name)
        where !File.Exists(today) || File.ReadAllText(today) != File.ReadAllText(file)
        select name.Replace('\\', '/');
}
