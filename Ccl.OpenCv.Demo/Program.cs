using Ccl.OpenCv.Demo.Cli;

StandardStreams.IgnoreFaultsOfError();
NativeMessages.Mute();
using var interrupt = new Interrupt();
return (int)CommandLine.Run(args, StandardStreams.OfProcess(), interrupt.Token);
