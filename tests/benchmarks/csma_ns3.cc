// The `traffic` protocol's workload on ns-3's lr-wpan. Prints one JSON object with that protocol's metrics.
// usage: csma_ns3 sink|broadcast COUNT METRES RATE SPAN PAYLOAD SEED
//   sink       COUNT senders on a circle of radius METRES send acknowledged packets to its centre
//   broadcast  COUNT x COUNT nodes, METRES apart, broadcast
#include <ns3/core-module.h>
#include <ns3/lr-wpan-module.h>
#include <ns3/mobility-module.h>
#include <ns3/propagation-module.h>
#include <ns3/single-model-spectrum-channel.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>
#include <unordered_map>

using namespace ns3;

class Traffic {
 public:
  Traffic(bool toSink, int payloadBytes) : toSink(toSink), payloadBytes(payloadBytes) {
    // The default loss is 46.6777 dB at a metre with an exponent of 3, and the default power 0 dBm.
    channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    channel->SetAttribute("MaxLossDb", DoubleValue(120));
    if (toSink) {
      sinkAddress = Place(0, 0)->GetMac()->GetShortAddress();
    }
  }

  void AddSensor(double x, double y, long count, double spanSeconds, std::mt19937& random) {
    auto radio = Place(x, y);
    radio->GetMac()->SetMcpsDataConfirmCallback(MakeCallback(&Traffic::OnConfirm, this));
    radio->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Traffic::OnFrame, this));
    std::uniform_real_distribution<double> when(0, spanSeconds);
    for (long packet = 0; packet < count; ++packet) {
      Simulator::Schedule(Seconds(when(random)), &Traffic::HandOver, this, radio->GetMac());
    }
  }

  void Print(double runSeconds) const {
    double packets = handedOver.size();
    printf("{\"run_s\": %.4f, \"metrics\": {\"packets\": %.0f, \"delivery_ratio\": %.5f, ", runSeconds, packets,
           delivered / packets);
    printf("\"access_failure_ratio\": %.5f, \"mean_delay_s\": %.6f, ", accessFailures / packets,
           delays.GetSeconds() / std::max(delivered, 1L));
    printf("\"frames_per_packet\": %.4f, \"receptions_per_packet\": %.4f}}\n", frames / packets, receptions / packets);
  }

 private:
  struct Fate {
    Time handedOverAt;
    bool arrived;
  };

  Ptr<LrWpanNetDevice> Place(double x, double y) {
    auto position = CreateObject<ConstantPositionMobilityModel>();
    position->SetPosition(Vector(x, y, 0));
    auto radio = CreateObject<LrWpanNetDevice>();
    radio->SetChannel(channel);
    radio->GetPhy()->SetMobility(position);
    CreateObject<Node>()->AddDevice(radio);
    radio->GetMac()->SetPanId(kPan);
    radio->GetMac()->SetShortAddress(Mac16Address::Allocate());
    radio->GetMac()->SetMcpsDataIndicationCallback(MakeCallback(&Traffic::OnReception, this));
    return radio;
  }

  void HandOver(Ptr<LrWpanMac> mac) {
    McpsDataRequestParams request;
    request.m_srcAddrMode = SHORT_ADDR;
    request.m_dstAddrMode = SHORT_ADDR;
    request.m_dstPanId = kPan;
    request.m_dstAddr = toSink ? sinkAddress : Mac16Address::GetBroadcast();
    request.m_txOptions = toSink ? TX_OPTION_ACK : TX_OPTION_NONE;
    auto packet = Create<Packet>(payloadBytes);
    handedOver[packet->GetUid()] = {Now(), false};
    mac->McpsDataRequest(request, packet);
  }

  void OnFrame(Ptr<const Packet>) { ++frames; }

  void OnConfirm(McpsDataConfirmParams confirm) {
    accessFailures += confirm.m_status == IEEE_802_15_4_CHANNEL_ACCESS_FAILURE;
  }

  void OnReception(McpsDataIndicationParams, Ptr<Packet> packet) {
    ++receptions;
    Fate& fate = handedOver.at(packet->GetUid());
    if (!fate.arrived) {
      fate.arrived = true;
      ++delivered;
      delays += Now() - fate.handedOverAt;
    }
  }

  static constexpr uint16_t kPan = 1;
  const bool toSink;
  const int payloadBytes;
  Ptr<SingleModelSpectrumChannel> channel = CreateObject<SingleModelSpectrumChannel>();
  Mac16Address sinkAddress;
  std::unordered_map<uint64_t, Fate> handedOver;
  long delivered = 0, receptions = 0, frames = 0, accessFailures = 0;
  Time delays;
};

int main(int argc, char** argv) {
  std::string variant = argc == 8 ? argv[1] : "";
  if (variant != "sink" && variant != "broadcast") {
    fputs("usage: csma_ns3 sink|broadcast COUNT METRES RATE SPAN PAYLOAD SEED\n", stderr);
    return 2;
  }
  int count = atoi(argv[2]);
  double metres = atof(argv[3]);
  double spanSeconds = atof(argv[5]);
  long packetsEach = std::lround(atof(argv[4]) * spanSeconds);
  std::mt19937 random(atoi(argv[7]));
  RngSeedManager::SetRun(atoi(argv[7]));

  Traffic traffic(variant == "sink", atoi(argv[6]));
  for (int sensor = 0; variant == "sink" && sensor < count; ++sensor) {
    double angle = 2 * M_PI * sensor / count;
    traffic.AddSensor(metres * std::cos(angle), metres * std::sin(angle), packetsEach, spanSeconds, random);
  }
  for (int sensor = 0; variant == "broadcast" && sensor < count * count; ++sensor) {
    traffic.AddSensor(metres * (sensor % count), metres * (sensor / count), packetsEach, spanSeconds, random);
  }

  auto start = std::chrono::steady_clock::now();
  Simulator::Run();
  traffic.Print(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());

  // Taking the nodes down is no part of the workload.
  fflush(stdout);
  _Exit(0);
}
