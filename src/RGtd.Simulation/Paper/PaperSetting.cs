namespace RGtd.Simulation;

/// <summary>One of the six settings that the paper compares.</summary>
/// <param name="Label">Its name in tables and charts.</param>
/// <param name="C">Its c, for R-GTD.</param>
internal sealed record PaperSetting(string Label, string Algorithm, double? C = null)
{
    public static PaperSetting Gtd2 { get; } = new("GTD2", "gtd2");

    public static PaperSetting Tdrc { get; } = new("TDRC", "tdrc");

    public static PaperSetting Ridge { get; } = new("Ridge", "ridge");

    public static PaperSetting SmallC { get; } = new("R-GTD c=0.2", "rgtd", 0.2);

    public static PaperSetting MiddleC { get; } = new("R-GTD c=0.4", "rgtd", 0.4);

    public static PaperSetting LargeC { get; } = new("R-GTD c=1", "rgtd", 1);

    public static PaperSetting[] Baselines { get; } = [Gtd2, Tdrc, Ridge];

    public static PaperSetting[] RGtds { get; } = [SmallC, MiddleC, LargeC];

    /// <summary>All six, in the order of the paper's tables.</summary>
    public static PaperSetting[] All { get; } = [.. Baselines, .. RGtds];

    public static string[] Header => ["", .. All.Select(setting => setting.Label)];

    public static SettingGrid Grid { get; } = new()
    {
        Algorithms = [.. All.Select(each => each.Algorithm).Distinct()],
        C = [.. RGtds.Select(each => each.C)],
        StepSizes = [Tuner.PaperStepSize],
        Importances = [Importance.Next],
    };

    public OxyPlot.OxyColor Color => Palette.At(Array.IndexOf(All, this));

    public bool Is(Setting setting) =>
        setting.Algorithm.Name == Algorithm && (C is null || setting.Algorithm.Parameter == C);
}
