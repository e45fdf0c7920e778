namespace RGtd.Kernels;

/// <summary>How the agents of one variant of a rule are run on a simulator.</summary>
internal sealed class AgentPlan
{
    private readonly RuleVariant _variant;
    private readonly Unroller? _unroller;

    /// <exception cref="NotSupportedException">A specialized kernel is insisted on, and there is none.</exception>
    public AgentPlan(Simulator simulator, Algorithm algorithm, LearnerOptions options)
    {
        Simulator = simulator;
        Options = options;
        _variant = algorithm.Variant;
        IsSparse = _variant.Shape.HasSparseForm && options.Kernel != KernelChoice.Written;

        bool mayUnroll = IsSparse && options.Kernel != KernelChoice.Generic;
        _unroller = mayUnroll ? SizeRegistry.UnrollerOf(simulator.ActiveCount) : null;
        string visited = IsSparse ? Invariant($"{simulator.ActiveCount} active") : "all visited";
        string details = Invariant($"{simulator.FeatureCount} features, {visited}");
        if (_unroller is null && options.Kernel == KernelChoice.Specialized)
        {
            throw new NotSupportedException($"There is no specialized kernel for {algorithm.Name} here ({details}).");
        }

        Info = new(_unroller is not null, vectorBits: 256, details, SizeRegistry.WarningOfBuild(_variant.Source));
        SizeRegistry.Announce(Info.Warning);
    }

    public Simulator Simulator { get; }

    public LearnerOptions Options { get; }

    /// <summary>Whether a step visits only the active features.</summary>
    public bool IsSparse { get; }

    /// <summary>θ₀, as [action][feature]; null for zeros.</summary>
    public double[]? InitialWeights { get; init; }

    /// <summary>A value past this means that an agent has diverged.</summary>
    public double DivergenceLimit { get; init; }

    /// <summary>The steps after which an episode is cut off.</summary>
    public long TimeLimit { get; init; }

    public KernelInfo Info { get; }

    public Routine<AgentRound> Kernel => (_unroller ?? Unroller.Loops).KernelForAgents(_variant, Simulator.HasValues);
}
