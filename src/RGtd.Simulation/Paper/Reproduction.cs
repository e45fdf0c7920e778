using RGtd.Json;

namespace RGtd.Simulation;

/// <summary>
/// The experiments of "R-GTD: A Geometric Analysis of Gradient Temporal-Difference Learning in Singular Regimes", run again
/// and set beside the paper's figures.
/// </summary>
public sealed class Reproduction
{
    private const string Title = "R-GTD: A Geometric Analysis of Gradient Temporal-Difference Learning in Singular Regimes";

    private const string Settings =
        "Every run makes 100,000 updates on independent samples, with the step size 1/(k + 30) and the importance form \"next\". " +
        "The paper leaves out its features, start weights, η, β and most run lengths. They are fixed here once: features uniform on [−1, 1], η = 0.1, β = 1, " +
        "and the problem seed 0. No seed or setting was searched for a match, so expect the paper's orderings, not its digits. " +
        "Tables give ‖θ − θ*‖₂ after the last update as mean ± standard deviation, with the paper's figure below. " +
        "The step sizes sum to about 8, so these errors are transients, far from the fixed points. Gaps are judged by paired t-tests at 95%.";

    // Each with the number of experiments in it, for the progress.
    private static readonly OrderedDictionary<string, (int Size, Func<PaperExperiments, ReproductionSection> Run)> Recipes = new()
    {
        ["nonsingular"] = (1, paper => paper.Nonsingular()),
        ["singular"] = (3, paper => paper.Singular()),
        ["baird"] = (1, paper => paper.Baird()),
        ["frozen-lake"] = (1, paper => paper.FrozenLake()),
        ["condition"] = (30, paper => paper.Condition()),
        ["sensitivity"] = (4, paper => paper.Sensitivity()),
        ["toy"] = (0, _ => ToyExample.Section()),
    };

    private Reproduction(IEnumerable<ReproductionSection> sections) => Sections = [.. sections];

    /// <summary>The names of the experiments.</summary>
    public static ImmutableArray<string> Names { get; } = [.. Recipes.Keys];

    /// <summary>The experiments that were run.</summary>
    public ImmutableArray<ReproductionSection> Sections { get; }

    /// <summary>Runs one of the paper's experiments, or all of them.</summary>
    /// <param name="name">One of <see cref="Names"/>, or null for all.</param>
    /// <param name="seed">The seed of the samples. The problems stay the same.</param>
    /// <param name="threads">The most threads to use. The default is one for each core.</param>
    /// <param name="progress">Gets the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The name is unknown, or the number of threads is not positive.</exception>
    public static Reproduction Run(string? name = null, long seed = 0, int? threads = null, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        string[] names = name is null ? [.. Names]
            : Names.Contains(name) ? [name]
            : throw new ArgumentException($"'{name}' is not an experiment of the paper. Choose from: {string.Join(", ", Names)}.");
        double done = 0, total = names.Sum(each => Recipes[each].Size);
        var paper = new PaperExperiments(experiment =>
        {
            progress?.Report(done++ / total);
            return (experiment with { Seed = seed, Threads = threads }).Run(null, cancellation);
        });
        return new(names.Select(each =>
        {
            ReproductionSection section = Recipes[each].Run(paper);
            section.Name = each;
            return section;
        }));
    }

    /// <summary>Writes the claims, our results and the paper's figures as one JSON object.</summary>
    public void WriteJson(Stream stream) => JsonWriting.Document(stream, "rgtd-reproduction", json =>
    {
        json.WriteString("paper", Title);
        json.WriteString("settings", Settings);
        json.Objects("sections", Sections, section =>
        {
            json.WriteString("name", section.Name);
            json.WriteString("title", section.Title);
            json.WriteString("description", section.Description);
            json.Objects("claims", section.Claims, claim =>
            {
                json.WriteString("statement", claim.Statement);
                json.WriteString("verdict", claim.Label.ToLowerInvariant());
                json.WriteString("evidence", claim.Evidence);
            });
            json.Objects("experiments", section.Trials, trial =>
            {
                json.WriteString("label", trial.Label);
                json.Numbers("paperMean", trial.Paper.Select(figure => figure.Mean));
                json.Numbers("paperStd", trial.Paper.Select(figure => figure.Deviation));
                trial.Result.WriteMembers(json);
            });
            json.Objects("path", section.Path, point =>
            {
                json.WriteNumber("c", point.C);
                json.Numbers("theta", point.Weights);
            });
        });
    });

    /// <inheritdoc cref="ExperimentResult.Save"/>
    public void Save(string directory)
    {
        var page = new Page("The R-GTD paper, reproduced");
        page.Paragraph($"The experiments of “{Title}”, run again. {Settings}");
        foreach (ReproductionSection section in Sections)
        {
            page.Heading(section.Title);
            page.Paragraph(section.Description);
            page.Table(section.Table.Select(row => row.AsEnumerable()));
            page.List("claims", section.Claims.Select(claim => (claim.Label, $"{claim.Statement} {claim.Evidence}")));
            page.Add(section.Figures());
        }

        (string Name, ExperimentResult Result)[] experiments = [.. Sections.SelectMany(section => section.Trials.Select(trial => (section.Name, trial.Result)))];
        if (experiments is [var (_, first), ..])
        {
            page.Heading("How to repeat this");
            page.Paragraph($"RGtd {first.Plan.Version}; kernels: {string.Join("; ", experiments.Select(item => item.Result.Kernel).Distinct())}. results.json has each experiment's own command and its warnings about singularity and shrinkage: at the paper's values of c, every fixed point is shrunk toward 0.");
            page.Code(Invariant($"rgtd reproduce{(Sections.Length == 1 ? " " + Sections[0].Name : "")} --seed {first.Plan.Seed} --out DIR"));
        }

        ReportFolder.Save(directory, WriteJson, experiments, page);
    }
}
