namespace RGtd.Simulation;

/// <summary>What is reproduced.</summary>
/// <param name="Subject">As in "The R-GTD paper, reproduced".</param>
internal sealed record Publication(string Subject, string Title, string Settings);

/// <summary>
/// The experiments of "R-GTD: A Geometric Analysis of Gradient Temporal-Difference Learning in Singular Regimes", run
/// again and set beside the paper's figures.
/// </summary>
public sealed class Reproduction
{
    private static readonly Publication Paper = new(
        "R-GTD paper",
        "R-GTD: A Geometric Analysis of Gradient Temporal-Difference Learning in Singular Regimes",
        "Every run makes 100,000 updates on independent samples, with the step size 1/(k + 30) and the importance "
        + "form \"next\". The paper leaves out its features, start weights, η, β and most run lengths. Here they are: "
        + "features uniform on [−1, 1], η = 0.1, β = 1, and the problem seed 0. So expect the paper's orderings, not "
        + "its digits. One choice was changed after we had seen results, and it favors R-GTD: the length of the "
        + "eigenvector that makes M singular. The singular MDP's section has both lengths. Tables give ‖θ − θ*‖₂ "
        + "after the last update as mean ± standard deviation, with the paper's figure below. The step sizes sum to "
        + "about 8, so these errors are transients, far from the fixed points. Gaps are judged by paired t-tests at "
        + "95%.");

    private static readonly Recipe[] Recipes =
    [
        new("nonsingular", Experiments: 1, LearningSections.Nonsingular),
        new("singular", Experiments: 6, SingularSection.Run),
        new("baird", Experiments: 1, LearningSections.Baird),
        new("frozen-lake", Experiments: 1, LearningSections.OnFrozenLake),
        new("condition", Experiments: 30, ConditionSection.Run),
        new("sensitivity", Experiments: 4, SensitivitySection.Run),
        new("toy", Experiments: 0, _ => ToyExample.Section()),
    ];

    private static readonly Recipe[] OfControl =
[
    new(Cliff.Name, Experiments: 2, ControlSections.OnTheCliff),
        new(MountainCar.Name, Experiments: 2, ControlSections.OnMountainCar),
    ];

    private Reproduction(Publication source, IReadOnlyList<Recipe> recipes, TrialRunner runner)
    {
        runner.Experiments = recipes.Sum(recipe => recipe.Experiments);
        Sections = [.. recipes.Select(recipe => recipe.Run(runner) with { Name = recipe.Name })];
        Source = source;
    }

    /// <summary>The names of the experiments.</summary>
    public static ImmutableArray<string> Names { get; } = [.. Recipes.Select(recipe => recipe.Name)];

    /// <summary>The experiments that were run.</summary>
    public ImmutableArray<ReproductionSection> Sections { get; }

    internal Publication Source { get; }

    internal bool IsOfRGtd => Source == Paper;

    /// <summary>Every experiment, under the name of its section.</summary>
    internal NamedExperiment[] Experiments =>
    [
        .. from section in Sections
           from trial in section.Trials.Concat(section.Controls)
           select new NamedExperiment(section.Name, trial.Result),
    ];

    /// <summary>Runs one of the paper's experiments, or all of them.</summary>
    /// <param name="name">
    /// One of <see cref="Names"/>, or null for all. <c>collision</c>, <c>four-rooms</c> and
    /// <c>four-rooms-high-variance</c> are Ghiassian and Sutton's studies. <c>cliff</c> and <c>mountain-car</c> are
    /// Sutton and Barto's examples, and <c>control</c> is both.
    /// </param>
    /// <param name="seed">The seed of the samples. The problems stay the same.</param>
    /// <param name="threads">The most threads to use. The default is one for each core.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The name is unknown, or the number of threads is not positive.</exception>
    public static Reproduction Run(
        string? name = null,
        long seed = 0,
        int? threads = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        RunWith(new(experiment => experiment with { Seed = seed, Threads = threads }, progress, cancellation), name);

    /// <summary>Writes the claims, our results and the paper's figures as one JSON object.</summary>
    public void WriteJson(Stream stream) => ToJson().WriteTo(stream);

    /// <inheritdoc cref="ExperimentResult.Save"/>
    public void Save(string directory) =>
        ReportFolder.Save(directory, ToJson(), ReproductionDocument.Of(this), Experiments);

    internal JsonMap ToJson() => new(JsonMap.Result("rgtd-reproduction"))
    {
        ["paper"] = Source.Title,
        ["settings"] = Source.Settings,
        ["sections"] = Sections.Select(section => section.ToJson()),
    };

    internal static Reproduction RunWith(TrialRunner runner, string? name)
    {
        if (Studies.Named(name) is { } study)
        {
            return RunWith(runner, study);
        }

        if (Array.FindAll(OfControl, recipe => name == "control" || name == recipe.Name) is [_, ..] control)
        {
            return new(ControlSections.Book, control, runner);
        }

        Recipe[] chosen = Array.FindAll(Recipes, recipe => name is null || recipe.Name == name);
        IEnumerable<string> others = Studies.All.Select(each => each.Name).Concat(OfControl.Select(each => each.Name));
        return chosen.Length > 0
            ? new(Paper, chosen, runner)
            : throw new ArgumentException(
                $"'{name}' is not an experiment of the paper. Choose from: {string.Join(", ", Names.Concat(others))}.");
    }

    internal static Reproduction RunWith(TrialRunner runner, Study study) =>
        new(new($"{study.Task} study", study.Paper, study.Settings), [new(study.Name, 1, study.Run)], runner);

    private sealed record Recipe(string Name, int Experiments, Func<TrialRunner, ReproductionSection> Run);
}
