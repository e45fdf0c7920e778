namespace RGtd.Kernels;

/// <summary>An agent's step as its rule's sparse form sees it. φ is φ(s, a), and φ′ is the backup.</summary>
internal readonly unsafe struct AgentStep<TRule, TSweeps>(Agent agent, SparseMemory memory) : ISparseStep
    where TRule : struct, ICompiledRule
    where TSweeps : struct, IActiveSweeps
{
    private const int Features = -1;
    private const int NextFeatures = -2;

    public double StepSize => agent.StepSize;

    public RuleSetting Setting => memory.Setting;

    [MethodImpl(AggressiveInlining)]
    public double Column(StepColumn column) => column switch
    {
        StepColumn.WeightedReward => agent.Ratio * agent.Reward,
        StepColumn.WeightedDiscount => agent.Ratio * agent.Discount,
        StepColumn.Ratio => agent.Ratio,
        StepColumn.Reward => agent.Reward,
        StepColumn.Discount => agent.Discount,
        StepColumn.Terminated => agent.Terminated ? 1 : 0,
        StepColumn.Truncated => agent.Truncated ? 1 : 0,
        StepColumn.First => agent.Length == 0 ? 1 : 0,
        StepColumn.Count => agent.Steps,
        StepColumn.TargetProbability => agent.TargetProbability,
        _ => agent.BehaviorProbability,
    };

    public double Recall(int index) => memory.Scalars[index];

    public void Remember(int index, double value) => memory.Scalars[index] = value;

    [MethodImpl(AggressiveInlining)]
    public double Dot(int left, int right)
    {
        if (right < 0)
        {
            return Overlap(left, right);
        }

        if (left >= 0)
        {
            return memory.DotOverTraces(left, right);
        }

        if (left == Features)
        {
            return TSweeps.Dot(agent.Here, agent.ActiveCount, Cells(right, agent.Action)) * ScaleOf(right);
        }

        // The choice of the next action has summed θ already.
        ref EpsilonGreedy policy = ref agent.Policy;
        if (right == 0)
        {
            return policy.NextValue;
        }

        double sum = 0;
        for (int action = policy.FirstBackedUp; action <= policy.LastBackedUp; action++)
        {
            sum += policy.ShareOf(action) * TSweeps.Dot(agent.Next, agent.ActiveCount, Cells(right, action));
        }

        return sum * ScaleOf(right);
    }

    public void Scale(int vector, double factor) => memory.Scale(vector, factor);

    [MethodImpl(AggressiveInlining)]
    public void Add(int vector, double share, int source)
    {
        if (source >= 0)
        {
            memory.AddTrace(vector, share, source);
        }
        else if (source == Features)
        {
            Add(agent.Here, vector, agent.Action, share);
        }
        else
        {
            for (int action = agent.Policy.FirstBackedUp; action <= agent.Policy.LastBackedUp; action++)
            {
                Add(agent.Next, vector, action, share * agent.Policy.ShareOf(action));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private double* Cells(int vector, int action) =>
        (vector == 0 ? agent.Weights : memory.Cells(vector)) + (uint)action;

    [MethodImpl(AggressiveInlining)]
    private double ScaleOf(int vector) => vector > 0 || TRule.ScalesWeights ? memory.ScaleOf(vector) : 1;

    [MethodImpl(AggressiveInlining)]
    private void Add(EncodedState state, int vector, int action, double share)
    {
        TSweeps.Add(state, agent.ActiveCount, Cells(vector, action), share / ScaleOf(vector));
        for (int i = 0; vector >= TRule.FirstTrace && i < agent.ActiveCount; i++)
        {
            memory.Activate(state.Places[i] + action);
        }
    }

    /// <summary>
    /// A product of φ or φ′ with φ or φ′: that of the states' features, times that of the actions' shares.
    /// </summary>
    private double Overlap(int left, int right)
    {
        ref EpsilonGreedy policy = ref agent.Policy;
        double shares = left == Features ? 1 : 0;
        for (int action = policy.FirstBackedUp; left == NextFeatures && action <= policy.LastBackedUp; action++)
        {
            double other = right == NextFeatures ? policy.ShareOf(action) : action == agent.Action ? 1 : 0;
            shares += policy.ShareOf(action) * other;
        }

        SparseFeatures first = (left == Features ? agent.Here : agent.Next).AsFeatures(agent.ActiveCount);
        SparseFeatures second = (right == Features ? agent.Here : agent.Next).AsFeatures(agent.ActiveCount);
        return shares * first.Dot(second);
    }
}
