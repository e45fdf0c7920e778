namespace RGtd.Analysis;

/// <summary>How the warnings of several targets are told together.</summary>
internal static partial class Catalogue
{
    /// <summary>Each warning names its target, and one that all targets have is said once.</summary>
    public static IEnumerable<Finding> OfTargets(IReadOnlyList<(string Name, IEnumerable<Finding> Warnings)> targets)
    {
        static Finding Named(Finding warning, string whose) => warning with { Message = $"{whose}: {warning.Message}" };
        IEnumerable<Finding> Told(IGrouping<Finding, string> names) => names.Count() == targets.Count
            ? [Named(names.Key, "Every target")]
            : names.Select(name => Named(names.Key, $"Target {name}"));

        IEnumerable<IGrouping<Finding, string>> whose =
            from target in targets
            from warning in target.Warnings.Distinct()
            group target.Name by warning;
        return Gathered(whose.SelectMany(Told), "warnings about targets");
    }
}
