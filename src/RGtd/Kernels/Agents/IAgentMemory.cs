namespace RGtd.Kernels;

/// <summary>The fields of an agent's rule. A vector goes in and out as [action][feature].</summary>
internal unsafe interface IAgentMemory
{
    /// <summary>
    /// The distance from a feature's weights to the next one's. Those of its actions lie side by side.
    /// </summary>
    int Stride { get; }

    /// <summary>Where a vector begins.</summary>
    double* Cells(int vector);

    double GetScalar(int index);

    void SetScalar(int index, double value);

    void Read(int vector, Span<double> values);

    void Write(int vector, ReadOnlySpan<double> values);
}
