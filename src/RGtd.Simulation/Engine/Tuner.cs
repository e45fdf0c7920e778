namespace RGtd.Simulation;

/// <summary>
/// Chooses the step sizes and the c that a grid leaves open. It tries them on pilot runs, which are none of the
/// experiment's own, so the choice does not flatter the results.
/// </summary>
/// <param name="grid">The lists as they were given.</param>
/// <param name="squaredLength">The mean of ‖φ‖², which sets the scale of the step sizes.</param>
internal sealed class Tuner(SettingGrid grid, double squaredLength)
{
    public const int Runs = 8;
    public const long MostSteps = 1_000_000;
    public const long MostEpisodes = 10_000;

    /// <summary>
    /// The number of the first pilot run. The experiment's own runs and its fresh ones all come before.
    /// </summary>
    public const int FirstRun = 2 * Validator.MostRuns;

    // A c under 1 leaves less than half of any value. From 10⁶ on, no run of ours is long enough to tell it from auto.
    private static readonly double[] SmallerCs = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];

    /// <summary>The schedule of the R-GTD paper. It stands in for a step size that is yet to be chosen.</summary>
    public static StepSize PaperStepSize { get; } = StepSize.Decaying(1, 30);

    /// <param name="settings">With the automatic c and <see cref="PaperStepSize"/> for what is open.</param>
    /// <param name="tryOut">Gives the pilot runs of some settings, and what scores them.</param>
    public ImmutableArray<Setting> Choose(
        ImmutableArray<Setting> settings, Func<ImmutableArray<Setting>, (RunRecord[][], Criterion)> tryOut)
    {
        // An algorithm gets one c for all the step sizes that were given, so that their scores can be compared.
        var candidates = settings
            .Where(setting => grid.LeavesOpen(setting.Algorithm))
            .GroupBy(setting => setting.Algorithm, setting => setting.StepSize)
            .ToDictionary(steps => steps.Key, steps => CandidatesFor(steps.Key, [.. steps]));
        ImmutableArray<Setting> all = [.. candidates.Values.SelectMany(own => own).Distinct()];

        (RunRecord[][] records, Criterion criterion) = tryOut(all);
        var ranks = all.Zip(records.Select(criterion.RankOf)).ToDictionary();
        var best = candidates.ToDictionary(own => own.Key, own => own.Value.MinBy(setting => ranks[setting])!);

        Setting Chosen(Setting open) => !best.TryGetValue(open.Algorithm, out Setting? winner) ? open
            : grid.LeavesStepSize(open.Algorithm) ? winner
            : open with { Algorithm = winner.Algorithm };
        return [.. settings.Select(Chosen).Distinct()];
    }

    /// <summary>The first wins a tie, so the largest c and the smallest step come first.</summary>
    private Setting[] CandidatesFor(Algorithm open, StepSize[] given)
    {
        IEnumerable<double> smaller = grid.LeavesC(open) ? SmallerCs.Where(c => c < open.Parameter) : [];
        Algorithm[] algorithms = [open, .. smaller.Select(c => open.WithParameter("c", c))];

        IEnumerable<Setting> SettingsOf(Algorithm algorithm) => grid.LeavesStepSize(open)
            ? Searched(algorithm)
            : given.Select(stepSize => new Setting(algorithm, stepSize));
        return [.. algorithms.SelectMany(SettingsOf)];
    }

    private IEnumerable<Setting> Searched(Algorithm algorithm)
    {
        Setting[] settings = [.. StepSizeSearch.For(algorithm, squaredLength).Reverse(), new(algorithm, PaperStepSize)];
        bool IsUsable(Setting setting) => !Catalogue.IsLostToRounding(setting, MostSteps, squaredLength);
        return settings.Where(IsUsable).DefaultIfEmpty(settings[^2]);
    }
}
