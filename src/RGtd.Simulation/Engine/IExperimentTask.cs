namespace RGtd.Simulation;

/// <summary>
/// The problem of one run, as the engine plans for it. A <see cref="TaskSet"/> has one stream for all settings, and an
/// <see cref="AgentTask"/> one for each.
/// </summary>
internal interface IExperimentTask
{
    string Name { get; }

    /// <summary>A hash of its numbers.</summary>
    string Sha256 { get; }

    double Discount { get; }

    int FeatureCount { get; }

    /// <summary>The mean of ‖φ‖², for each target.</summary>
    IEnumerable<double> SquaredLengths { get; }

    double AutomaticC(double traceDecay);

    /// <summary>Adds what only the problem can say: the metrics, the references and the warnings.</summary>
    /// <exception cref="ArgumentException">A metric or a setting does not suit it.</exception>
    Plan Complete(Plan outline, Experiment experiment, CancellationToken cancellation);

    KernelInfo KernelOf(Algorithm algorithm, LearnerOptions options);
}
