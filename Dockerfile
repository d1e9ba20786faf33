# docker build -t hpcdg . && docker run --rm -v "$PWD":/data --user "$(id -u)" hpcdg mpiexec -n 4 hpcdg run bay.toml
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY . /source
RUN /source/scripts/install /opt/hpcdg

FROM debian:12-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends mpich libhdf5-mpich-103-1 libmetis5 fonts-dejavu-core \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/hpcdg /opt/hpcdg
ENV PATH=/opt/hpcdg/bin:$PATH
WORKDIR /data
CMD ["hpcdg", "doctor"]
