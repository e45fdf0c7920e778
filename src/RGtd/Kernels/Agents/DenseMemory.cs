namespace RGtd.Kernels;

/// <summary>
/// Runs an agent's rule on the kernel for one learner, with every feature of every action spelled out.
/// </summary>
internal sealed unsafe class DenseMemory : IAgentMemory
{
    private readonly LaneBank _bank;
    private readonly StepColumns _columns = new(capacity: 1, needed: []);
    private readonly double[] _features;
    private readonly double[] _nextFeatures;
    private readonly int _featureCount;

    public DenseMemory(Algorithm algorithm, int featureCount, int actions, LearnerOptions options)
    {
        _featureCount = featureCount;
        Stride = actions;
        _features = new double[featureCount * actions];
        _nextFeatures = new double[featureCount * actions];

        // One learner sums across its lanes, so only one width gives the same bits on every processor.
        KernelChoice kernel = options.Kernel == KernelChoice.Written ? options.Kernel : KernelChoice.Generic;
        var fixedWidth = new LearnerOptions { Kernel = kernel, VectorBits = 256 };
        _bank = KernelPlanner.Plan(new(algorithm, _features.Length, KernelShape.OneLearner, fixedWidth)).CreateBank(1);
        _bank.Load(lane: 0, algorithm, FieldValues.None);
    }

    public int Stride { get; }

    public double* Cells(int vector) =>
        (double*)Unsafe.AsPointer(ref _bank.Store.First) + (_bank.Store.Layout.Starts[vector] * _bank.Width);

    public double GetScalar(int index) => _bank.Store.Scalar(lane: 0, index);

    public void SetScalar(int index, double value) => _bank.Store.SetScalar(lane: 0, index, value);

    public void Read(int vector, Span<double> values)
    {
        for (int weight = 0; weight < values.Length; weight++)
        {
            values[weight] = Cells(vector)[PlaceOf(weight)];
        }
    }

    public void Write(int vector, ReadOnlySpan<double> values)
    {
        for (int weight = 0; weight < values.Length; weight++)
        {
            Cells(vector)[PlaceOf(weight)] = values[weight];
        }
    }

    public void Learn(Agent agent)
    {
        Array.Clear(_features);
        Array.Clear(_nextFeatures);
        Spell(agent.Here.AsFeatures(agent.ActiveCount), agent.Action, share: 1, _features);
        for (int action = agent.Policy.FirstBackedUp; action <= agent.Policy.LastBackedUp; action++)
        {
            Spell(agent.Next.AsFeatures(agent.ActiveCount), action, agent.Policy.ShareOf(action), _nextFeatures);
        }

        double stepSize = agent.StepSize;
        _columns.Write(index: 0, agent.Step, agent.Discount, agent.Steps);
        _bank.Run(new(_features, _nextFeatures, _columns, count: 1), ref stepSize, stride: 0);
    }

    private static void Spell(SparseFeatures state, int action, double share, double[] dense)
    {
        for (int i = 0; i < state.Indices.Length; i++)
        {
            dense[state.Indices[i] + action] += share * state[i];
        }
    }

    private int PlaceOf(int weight) => (weight % _featureCount * Stride) + (weight / _featureCount);
}
